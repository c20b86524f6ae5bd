// The practical limit for RK4 on the Leslie-Gower model: the widest vectors, four of them interleaved to hide latency,
// one division for each evaluation, and constants folded. The problem is that of odeint.cpp.
// gcc -O3 -march=native vector-rk4.c
#include <stdio.h>
#include <time.h>

#ifdef __AVX512F__
#define WIDTH 8
#else
#define WIDTH 4
#endif
#define GROUP 4
#define STEPS 50000

typedef double vec __attribute__((vector_size(WIDTH * sizeof(double))));

// Volatile, so that the refuge is a run-time value in every lane, as it is in a sweep.
volatile double refuge = 0.05;

static inline void rates(const vec x[3], vec open, vec k[3]) {
    vec exposed = open * x[1], share = x[2] / (0.2 + exposed), infection = 0.09 * x[0] * x[1];
    k[0] = x[0] * (5.5 - 0.3 * (x[0] + x[1])) - infection;
    k[1] = infection - 1.4 * exposed * share - 0.6 * x[1];
    k[2] = (0.2 - 0.4 * share) * x[2];
}

static void integrate(vec x[GROUP][3], const vec open[GROUP]) {
    const double h = 0.01, ahead[4] = {h / 2, h / 2, h, 0}, weight[4] = {h / 6, h / 3, h / 3, h / 6};
    for (int step = 0; step < STEPS; step++) {
        vec y[GROUP][3], sum[GROUP][3], k[3];
        for (int g = 0; g < GROUP; g++)
            for (int i = 0; i < 3; i++) y[g][i] = sum[g][i] = x[g][i];
#pragma GCC unroll 4
        for (int stage = 0; stage < 4; stage++)
#pragma GCC unroll 4
            for (int g = 0; g < GROUP; g++) {
                rates(y[g], open[g], k);
                for (int i = 0; i < 3; i++) {
                    sum[g][i] += weight[stage] * k[i];
                    y[g][i] = x[g][i] + ahead[stage] * k[i];
                }
            }
        for (int g = 0; g < GROUP; g++)
            for (int i = 0; i < 3; i++) x[g][i] = sum[g][i];
    }
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

int main(void) {
    double best = 1e9, mean[3] = {0};
    for (int repeat = 0; repeat < 100; repeat++) {
        vec x[GROUP][3], open[GROUP];
        for (int g = 0; g < GROUP; g++)
            for (int lane = 0; lane < WIDTH; lane++) {
                x[g][0][lane] = 17, x[g][1][lane] = 12, x[g][2][lane] = 2;
                open[g][lane] = 1 - refuge;
            }
        double start = now();
        integrate(x, open);
        double each = (now() - start) / (GROUP * WIDTH);
        best = each < best ? each : best;

        // Every lane counts in the answer, so none can be optimised away.
        for (int i = 0; i < 3; i++) {
            mean[i] = 0;
            for (int g = 0; g < GROUP; g++)
                for (int lane = 0; lane < WIDTH; lane++) mean[i] += x[g][i][lane] / (GROUP * WIDTH);
        }
    }
    printf("rk4 %.9f seconds, final %.12g %.12g %.12g\n", best, mean[0], mean[1], mean[2]);
}
