#include "compare/verdict.h"

#include <math.h>

static Phrase per_cent(double share)
{
    return phrase("%s%%", phrase_number(100 * share, 0).text);
}

/* As "41% of the factors' estimates and 2 of 3 nowcasts". */
static Phrase count_beyond(const Tally *factors, const Tally *nowcasts)
{
    const Phrase first =
        phrase("%s of the factors' estimates", per_cent(tally_share(factors)).text);
    const Phrase second = nowcasts->judged < 100
                              ? phrase("%d of %d nowcasts", nowcasts->beyond, nowcasts->judged)
                              : phrase("%s of the nowcasts", per_cent(tally_share(nowcasts)).text);
    return !nowcasts->judged  ? first
           : !factors->judged ? second
                              : phrase("%s and %s", first.text, second.text);
}

static char *judge_estimates(const Comparison *comparison)
{
    const Tally *factors = &comparison->factors.tally, *nowcasts = &comparison->nowcasts.tally;
    const char *a = comparison->pairs.study[SIDE_A].folder;
    const char *b = comparison->pairs.study[SIDE_B].folder;
    if (factors->count + nowcasts->count == 0)
        return memory_format("%s and %s have no factor or nowcast in common.", a, b);
    if (factors->unequal + nowcasts->unequal == 0)
        return memory_format("%s and %s give identical estimates, wherever both have one.", a, b);
    if (factors->judged + nowcasts->judged == 0)
        return memory_format("%s and %s differ, but have too few draws to tell by how many Monte "
                             "Carlo errors.",
                             a, b);
    const bool clear = tally_is_clear(factors) || tally_is_clear(nowcasts) ||
                       tally_is_clear(&comparison->nowcasts.target_tally);
    const Phrase largest =
        phrase(", and the largest difference is %s errors",
               phrase_number(fmax(factors->largest_z, nowcasts->largest_z), 1).text);
    return memory_format(
        "%s and %s %s Monte Carlo error. Beyond it lie %s, where two seeds typically put %s%s.", a,
        b, clear ? "differ by more than" : "show no clear difference, given",
        count_beyond(factors, nowcasts).text, SHARE_BY_CHANCE, clear ? largest.text : "");
}

static char *quote_headline(const NowcastContrast *headline)
{
    const Contrast *contrast = &headline->contrast;
    const Units *units = &headline->units;
    const Phrase distance =
        phrase(", %s Monte Carlo errors apart", phrase_number(fabs(contrast->z), 1).text);
    return memory_format("Their nowcasts of %s in %s are %s%s and %s%s%s.", headline->series,
                         headline->period.text,
                         phrase_number(contrast->of[SIDE_A].mean, units->digits).text, units->sign,
                         phrase_number(contrast->of[SIDE_B].mean, units->digits).text, units->sign,
                         isnan(contrast->z) ? "" : distance.text);
}

static char *judge_scores(const Contest *contest, const Pairs *pairs)
{
    const AccuracyTest test = contest->test[LOSS_SQUARED];
    const bool clear = test.p_value < 0.05;
    const Phrase p = test.p_value < 0.001 ? phrase("p < 0.001")
                                          : phrase("p = %s", phrase_number(test.p_value, -2).text);
    const Phrase evidence = isnan(test.p_value)
                                ? phrase("there are too few periods for a test")
                                : phrase("%s the more accurate (Diebold-Mariano %s)",
                                         clear ? " is" : "neither is clearly", p.text);
    return memory_format(
        "On %d past nowcast%s of %s their RMSEs are %s and %s; %s%s.", contest->nowcasts,
        contest->nowcasts == 1 ? "" : "s", contest->series ? contest->series : "all series",
        phrase_number(contest->rmse[SIDE_A], -3).text,
        phrase_number(contest->rmse[SIDE_B], -3).text,
        clear ? pairs->study[test.statistic < 0 ? SIDE_B : SIDE_A].folder : "", evidence.text);
}

static void add_warnings(Names *sentences, const Comparison *comparison)
{
    const Tally *factors = &comparison->factors.tally, *nowcasts = &comparison->nowcasts.tally;
    const Pairs *pairs = &comparison->pairs;
    const Run *a = pairs->lead->of[SIDE_A], *b = pairs->lead->of[SIDE_B];
    const int paired = comparison->factors.n_pairs;
    if (paired < a->n_factors || paired < b->n_factors)
        names_take(sentences,
                   memory_format("They have %d and %d factors, which make %d pair%s.", a->n_factors,
                                 b->n_factors, paired, paired == 1 ? "" : "s"));
    if (pairs->match == MATCH_LATEST)
        names_take(sentences, memory_format("They share no vintage, so %s stands beside %s.",
                                            vintage_label(a).text, vintage_label(b).text));
    const int count = factors->count + nowcasts->count;
    const int unconverged = factors->unconverged + nowcasts->unconverged;
    if (unconverged > 0.05 * count)
        names_take(sentences,
                   memory_format("%s of these estimates have not converged, so their errors may be "
                                 "larger than they seem.",
                                 per_cent((double)unconverged / count).text));
}

Names verdict_of(const Comparison *comparison)
{
    Names sentences = {0};
    names_take(&sentences, judge_estimates(comparison));
    const NowcastContrast *headline = comparison->nowcasts.headline;
    if (headline && headline->contrast.difference != 0)
        names_take(&sentences, quote_headline(headline));
    const Contest *contest = accuracy_of(&comparison->accuracy, headline ? headline->series : NULL);
    if (contest && contest->rmse[SIDE_A] != contest->rmse[SIDE_B])
        names_take(&sentences, judge_scores(contest, &comparison->pairs));
    add_warnings(&sentences, comparison);
    return sentences;
}
