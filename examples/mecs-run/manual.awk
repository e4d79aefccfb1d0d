# Writes the man page from the text of --help, which is in run/usage.c.
BEGIN {
    print ".TH MECS-RUN 1 \"\" \"mecs " version "\"\n.SH NAME"
    print "mecs-run \\- shower events with matrix-element corrections"
}
sub(/^    "/, "") && sub(/\\n";?$/, "") {
    gsub(/-/, "\\-")
    if (sub(/^usage: /, ""))
        print ".SH SYNOPSIS\n" $0 "\n.SH DESCRIPTION"
    else if (sub(/:$/, ""))
        print ".SH " toupper($0)
    else if (sub(/^  /, ""))
        print match($0, /   */) ? ".TP\n.B " substr($0, 1, RSTART - 1) "\n" substr($0, RSTART + RLENGTH) : ".PP\n" $0
    else if ($0 != "")
        print
}
