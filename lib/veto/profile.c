#include "veto/profile.h"

/* A joined step may waste this share of its own area, and this share of the whole profile's. */
static const double own_waste = 0.1, whole_waste = 1e-3;

void mecs_step_between_samples(profile *p) {
    size_t count = 0;
    double last = 0;
    for (size_t i = 0; i < p->count; i++) {
        const stair sample = p->at[i];
        if (count == 0 || sample.y > p->at[count - 1].y)
            p->at[count++] = (stair){sample.y, i == 0 ? 0 : larger(last, sample.height)};
        last = sample.height;
    }
    p->count = count;
}

mecs_status mecs_raise_profile(const mecs_allocator *allocator, profile *p, const stair *other,
                               size_t count, profile *scratch, mecs_error *error) {
    const stair beyond = {HUGE_VAL, 0};
    scratch->count = 0;
    TRY(RESERVE(allocator, *scratch, p->count + count, error));
    for (size_t i = 0, k = 0; i < p->count || k < count;) {
        const stair a = i < p->count ? p->at[i] : beyond, b = k < count ? other[k] : beyond;
        const stair joined = {smaller(a.y, b.y), larger(a.height, b.height)};
        if (scratch->count > 1 && scratch->at[scratch->count - 1].height == joined.height)
            scratch->count--;
        scratch->at[scratch->count++] = joined;
        i += a.y > b.y ? 0 : 1;
        k += b.y > a.y ? 0 : 1;
    }
    const profile old = *p;
    *p = *scratch;
    *scratch = old;
    return MECS_OK;
}

double mecs_profile_area(const profile *p) {
    double area = 0;
    for (size_t i = 1; i < p->count; i++)
        area += p->at[i].height * (p->at[i].y - p->at[i - 1].y);
    return area;
}

void mecs_thin_profile(profile *p) {
    const double allowed = whole_waste * mecs_profile_area(p);
    size_t count = p->count > 0;
    double needed = 0; /* the area of the steps that the last one stands for */
    for (size_t i = 1; i < p->count; i++) {
        const stair next = p->at[i], last = p->at[count - 1];
        const double own = next.height * (next.y - last.y),
                     height = larger(next.height, last.height);
        if (count > 1 &&
            height * (next.y - p->at[count - 2].y) <= (1 + own_waste) * (needed + own) + allowed) {
            p->at[count - 1] = (stair){next.y, height};
            needed += own;
        } else {
            p->at[count++] = next;
            needed = own;
        }
    }
    p->count = count;
}

/* A step of `other` may owe its height to one end alone, so the highest of p under it counts. */
double mecs_profile_excess(const profile *p, double factor, double floor, const profile *other) {
    double excess = 0;
    for (size_t k = 1, i = 0; k < other->count; k++) {
        const double low = other->at[k - 1].y, high = other->at[k].y;
        double highest = 0, w = 0, w_bar = 0;
        while (i < p->count && p->at[i].y < low)
            i++;
        for (size_t j = i; j < p->count && (j == 0 || p->at[j - 1].y <= high); j++)
            highest = larger(p->at[j].height, highest);
        if (other->at[k].height <= factor * highest)
            continue;
        from_logit(clamp(0, low, high), &w, &w_bar);
        excess +=
            larger(other->at[k].height - factor * highest - floor * w * w_bar, 0) * (high - low);
    }
    return excess;
}
