#include "models/dfm/near_squares.h"

#include "base/vector.h"

/*
 * A month's weight falls by DECAY with each month of distance. Every month also stands for the
 * whole sample with weight USUAL, which is all that is left deep in a long gap.
 */
static const float DECAY = 0.96F, USUAL = 0.15F;

typedef struct {
    Vec real, added;
} Squares;

INLINE Squares squares_of(const FlooredInnovations *innovations, int t, int strip)
{
    if (t < innovations->span.from)
        return (Squares){0};
    const Vec u = vec_get(&innovations->u[t], strip), root = vec_get(&innovations->root[t], strip);
    const Vec floor = vec_get(&innovations->floor[t], strip);
    const Vec real = floor * vec_get(&innovations->real_share, strip);
    const Vec weight = vec_select(floor > 0, root * root, vec_all(0));
    return (Squares){weight * (u * u + real), weight * (floor - real)};
}

INLINE Squares add(float weight, Squares weighted, Squares other)
{
    return (Squares){weight * weighted.real + other.real, weight * weighted.added + other.added};
}

INLINE void put(NearSquares *near, int strip, Squares squares)
{
    vec_put(&near->real, strip, squares.real);
    vec_put(&near->added, strip, squares.added);
}

void KERNEL(near_squares)(const FlooredInnovations *innovations, NearSquares *near)
{
    const FlooredInnovations view = *innovations; /* which no store can then change */
    const Span span = view.span;
    FOR_EACH_STRIP (strip) {
        Squares total = {0}, later = {0}, earlier = {0};
        for (int t = span.from; t < span.to; t++)
            total = add(1, total, squares_of(&view, t, strip));
        const float usual = USUAL / (float)(span.to - span.from);
        for (int t = span.to - 1; t >= 0; t--) {
            put(&near[t], strip, later);
            later = add(DECAY, later, add(usual, total, squares_of(&view, t, strip)));
        }
        for (int t = 0; t < span.to; t++) {
            earlier = add(DECAY, earlier, add(usual, total, squares_of(&view, t, strip)));
            later = (Squares){vec_get(&near[t].real, strip), vec_get(&near[t].added, strip)};
            put(&near[t], strip, add(DECAY, later, earlier));
        }
    }
}
