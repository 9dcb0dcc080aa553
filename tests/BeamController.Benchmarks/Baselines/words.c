/* A direction to 6-bit words, in double precision as the others. Arguments: as words.py, then the count. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double x[65536] __attribute__((aligned(64))), y[65536] __attribute__((aligned(64)));
static uint16_t words[65536] __attribute__((aligned(64)));

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + t.tv_nsec * 1e-9;
}

__attribute__((noipa)) static void steer(double u, double v, int count) {
    for (int n = 0; n < count; n++)
        words[n] = (int32_t)rint(x[n] * u + y[n] * v) & 63;
}

int main(int argc, char **argv) {
    FILE *file = argc > 4 ? fopen(argv[1], "r") : NULL;
    int count = 0;
    while (file && fscanf(file, "%lf %lf", x + count, y + count) == 2)
        count++;
    double u = -64 * atof(argv[2]), v = -64 * atof(argv[3]);
    for (int repeats = atoi(argv[4]); getchar() != EOF; fflush(stdout)) {
        double start = now(), figure = 0;
        for (int i = 0; i < repeats; i++)
            steer(u, v, count);
        double seconds = now() - start;
        for (int n = 0; n < count; n++)
            figure += (n + 1.0) * words[n];
        printf("%.9f %.0f\n", seconds, figure);
    }
}
