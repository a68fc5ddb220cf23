/*
 * A monthly series from its quarterly sums and a monthly indicator x:
 *     y[t] = rho y[t - 1] + beta x[t] + N(0, sigma2),    with y = 0 before the first month.
 * Priors: rho ~ N(0, 0.5^2), beta ~ N(0, 10^2), sigma2 ~ inverse gamma(2, 1). Prints one draw to a
 * line.
 *
 *     cc months.c $(pkg-config --cflags --libs ragged) -lm -o months
 *     ./months SWEEPS <simulated-months.csv
 */
#include <ragged.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST = 3000, WARMUP = 200 };

typedef struct {
    int months;
    double x[MOST], sums[MOST / 3];
} Data;

typedef struct {
    double rho, beta, sigma2;
    double path[1 + MOST]; /* 0, then y */
} State;

/* Room for a matrix whose rows are added in order. */
typedef struct {
    ragged_matrix matrix;
    int indptr[MOST + 1], indices[2 * MOST];
    double data[2 * MOST];
} Rows;

static void start(Rows *rows, int columns)
{
    rows->matrix = (ragged_matrix){0, columns, rows->indptr, rows->indices, rows->data};
    rows->indptr[0] = 0;
}

/* The values go in neighbouring columns, from `first` on. */
static void add_row(Rows *rows, int first, int count, const double *values)
{
    int k = rows->indptr[rows->matrix.rows];
    for (int i = 0; i < count; i++, k++) {
        rows->indices[k] = first + i;
        rows->data[k] = values[i];
    }
    rows->indptr[++rows->matrix.rows] = k;
}

static Rows G, Sigma, X, M;

static void write_model(const Data *data, const State *state)
{
    start(&G, data->months);
    start(&Sigma, data->months);
    start(&X, 1);
    add_row(&G, 0, 1, (double[]){1});
    for (int t = 0; t < data->months; t++) {
        if (t > 0)
            add_row(&G, t - 1, 2, (double[]){-state->rho, 1});
        add_row(&Sigma, t, 1, &state->sigma2);
        add_row(&X, 0, 1, &data->x[t]);
    }
}

static double normal(void)
{
    const double radius = sqrt(-2 * log(1 - drand48()));
    return radius * cos(2 * M_PI * drand48());
}

/* The coefficient of a in y = coefficient a + other b + N(0, sigma2). */
static double draw_coefficient(int n, const double *y, const double *a, double other,
                               const double *b, double sigma2, double prior_deviation)
{
    double precision = 1 / (prior_deviation * prior_deviation), sum = 0;
    for (int t = 0; t < n; t++) {
        precision += a[t] * a[t] / sigma2;
        sum += a[t] * (y[t] - other * b[t]) / sigma2;
    }
    return sum / precision + normal() / sqrt(precision);
}

static void draw_parameters(const Data *data, State *s)
{
    const int n = data->months;
    const double *lag = s->path, *y = s->path + 1;
    s->rho = draw_coefficient(n, y, lag, s->beta, data->x, s->sigma2, 0.5);
    s->beta = draw_coefficient(n, y, data->x, s->rho, lag, s->sigma2, 10);
    double squares = 2, chi_square = 0;
    for (int t = 0; t < n; t++)
        squares += pow(y[t] - s->rho * lag[t] - s->beta * data->x[t], 2);
    for (int i = 0; i < n + 4; i++)
        chi_square += pow(normal(), 2);
    s->sigma2 = squares / chi_square;
}

static ragged_status sample(ragged_law *law, const Data *data, long sweeps)
{
    State state = {.sigma2 = 1};
    write_model(data, &state);
    start(&M, data->months);
    for (int t = 0; t < data->months; t += 3)
        add_row(&M, t, 3, (double[]){1, 1, 1});
    /* No mask and no variances: every month is missing, and every sum is exact. */
    ragged_status status =
        ragged_analyse_equations(law, &G.matrix, &Sigma.matrix, NULL, &M.matrix, NULL);
    if (status || (status = ragged_seed(law, 1, 0)))
        return status;

    for (long sweep = -WARMUP; sweep < sweeps; sweep++) {
        write_model(data, &state);
        status = ragged_update_equations(law, &G.matrix, &Sigma.matrix, &X.matrix, &state.beta,
                                         NULL, data->sums);
        if (status || (status = ragged_draw(law, NULL, state.path + 1)))
            return status;
        draw_parameters(data, &state);
        if (sweep < 0)
            continue;
        printf("%.9g,%.9g,%.9g", state.rho, state.beta, state.sigma2);
        for (int t = 1; t <= data->months; t++)
            printf(",%.9g", state.path[t]);
        printf("\n");
    }
    return RAGGED_OK;
}

/* After a heading, a line for each quarter: its sum, and x in its three months. */
static int read_data(Data *data)
{
    char line[256];
    if (!fgets(line, sizeof line, stdin))
        return 0;
    for (; fgets(line, sizeof line, stdin); data->months += 3) {
        if (data->months == MOST)
            return 0;
        char *field = line, *end;
        for (int i = -1; i < 3; i++, field = end + (*end == ',')) {
            *(i < 0 ? &data->sums[data->months / 3] : &data->x[data->months + i]) =
                strtod(field, &end);
            if (end == field)
                return 0;
        }
    }
    return data->months;
}

int main(int argc, char **argv)
{
    static Data data;
    if (argc != 2 || !read_data(&data)) {
        fprintf(stderr, "usage: months SWEEPS <FILE, with up to %d lines of sum,x,x,x\n", MOST / 3);
        return 2;
    }
    printf("rho,beta,sigma2");
    for (int t = 1; t <= data.months; t++)
        printf(",y%d", t);
    printf("\n");

    ragged_law *law = ragged_new();
    const ragged_status status = sample(law, &data, strtol(argv[1], NULL, 10));
    if (status)
        fprintf(stderr, "months: %s\n", ragged_message(law));
    ragged_free(law);
    return status != RAGGED_OK;
}
