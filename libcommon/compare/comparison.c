#include "compare/comparison.h"

bool comparison_read(Comparison *comparison, const char *const folders[N_SIDES], Error *error)
{
    *comparison = (Comparison){0};
    const Pairs *pairs = &comparison->pairs;
    if (!pairs_read(&comparison->pairs, folders, error) ||
        !setup_read(&comparison->setup, pairs, error) ||
        !nowcast_contrasts_read(&comparison->nowcasts, pairs, error))
        return false;
    comparison->factors = factor_contrasts_find(pairs);
    Names vintages[N_SIDES] = {0};
    for (Side side = 0; side < N_SIDES; side++)
        pairs_list_vintages(pairs, side, &vintages[side]);
    comparison->accuracy = accuracy_find(folders, vintages);
    for (Side side = 0; side < N_SIDES; side++)
        names_free(&vintages[side]);
    return true;
}

void comparison_free(Comparison *comparison)
{
    accuracy_free(&comparison->accuracy);
    nowcast_contrasts_free(&comparison->nowcasts);
    factor_contrasts_free(&comparison->factors);
    setup_free(&comparison->setup);
    pairs_free(&comparison->pairs);
}
