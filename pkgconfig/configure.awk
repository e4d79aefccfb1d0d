# Replaces each @NAME@. A folder is given by the way to it from `here`.
function parts(path, list,    all, n, i, count) {
    n = split(path, all, "/")
    for (i = 1; i <= n; i++)
        if (all[i] == ".." && count > 0)
            count--
        else if (all[i] != "" && all[i] != ".")
            list[++count] = all[i]
    return count
}
function way_to(path,    from, to, m, n, same, way, i) {
    m = parts(here, from)
    n = parts(path, to)
    while (same < m && same < n && from[same + 1] == to[same + 1])
        same++
    for (i = same; i < m; i++)
        way = way "/.."
    for (i = same + 1; i <= n; i++)
        way = way "/" to[i]
    return way
}
BEGIN {
    value["PREFIX"] = way_to(PREFIX); value["LIBDIR"] = way_to(LIBDIR)
    value["INCLUDEDIR"] = way_to(INCLUDEDIR); value["DATADIR"] = way_to(DATADIR)
    value["VERSION"] = VERSION; value["SONAME"] = SONAME
}
{
    while (match($0, /@[A-Z]+@/)) {
        printf "%s%s", substr($0, 1, RSTART - 1), value[substr($0, RSTART + 1, RLENGTH - 2)]
        $0 = substr($0, RSTART + RLENGTH)
    }
    print
}
