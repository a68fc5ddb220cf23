#include "models/var/files/settings.h"

enum { MOST_LAGS = 120, MOST_LEAPFROGS = 1000 };

static const char *const PRIORS[] = {"minnesota", "normal", NULL};
static const char *const VOLATILITIES[] = {
    "constant", "common", "student", "outliers", "common-student", "common-outliers", NULL};

#define PRIOR(field, text, least, most)                                                            \
    {                                                                                              \
        NULL, "var.priors." #field, OPTION_REAL, offsetof(VarSpec, field),                         \
            .help = (text), .min = (least), .max = (most)                                          \
    }
#define POSITIVE(field, text) PRIOR(field, text, 1e-12, 1e12)

const Option var_options[] = {
    {"lags", "var.lags", OPTION_INTEGER, offsetof(VarSpec, lags), "P", "lags of the VAR", .min = 1,
     .max = MOST_LAGS},
    {"prior", "var.prior", OPTION_CHOICE, offsetof(VarSpec, prior), "PRIOR",
     "of the VAR's coefficients", .choices = PRIORS},
    {"volatility", "var.volatility", OPTION_CHOICE, offsetof(VarSpec, volatility), "KIND",
     "how the size of the VAR's errors varies", .choices = VOLATILITIES},
    {"leapfrogs", "var.leapfrogs", OPTION_INTEGER, offsetof(VarSpec, leapfrogs), "N",
     "steps in each sweep's Hamiltonian move of the equations of series that are mostly missing",
     .min = 0, .max = MOST_LEAPFROGS},
    {NULL, "var.degrees_of_freedom", OPTION_REAL, offsetof(VarSpec, degrees),
     .help = "of Student-t errors", .min = 2, .max = 1000},
    POSITIVE(normal_variance, "of every coefficient, under the normal prior"),
    POSITIVE(own_lags, "Minnesota's kappa_1: the variance of a series' own first lag"),
    POSITIVE(other_lags, "Minnesota's kappa_2: the like for the other series"),
    POSITIVE(intercept_variance, "under Minnesota, in residual variances"),
    PRIOR(sigma_degrees, "of Sigma's inverse Wishart prior; 0 for 3 more than the series", 0, 1e9),
    POSITIVE(sigma_scale, "that prior's scale matrix is this times the identity"),
    POSITIVE(initial_variance, "of each missing initial value"),
    PRIOR(phi_mean, "of the common log-volatility's AR coefficient", -1, 1),
    POSITIVE(phi_variance, "of the common log-volatility's AR coefficient"),
    POSITIVE(sigma2_shape, "of the inverse gamma prior of its shocks' variance"),
    POSITIVE(sigma2_scale, "of the inverse gamma prior of its shocks' variance"),
    PRIOR(outlier_a, "of the beta prior of the chance of an outlier", 0.1, 1e9),
    PRIOR(outlier_b, "of the beta prior of the chance of an outlier", 1, 1e9),
    {0},
};
