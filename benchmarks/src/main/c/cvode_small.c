/* Times CVODE on five small problems of the Test Set for IVP Solvers, with analytic Jacobians and SUNDIALS' dense LU.
 * usage: cvode_small hires|rober|orego|vdpol|pollu rtol atol t_end
 * Repeats the solve for 0.05 s. Prints one line with the shortest time in seconds, the steps, Newton iterations and
 * linear solver setups, and then the end state with one value per line. */
#include <cvode/cvode.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <time.h>

#define J(row, column) columns[column][row]
#define COUNT(array) (int)(sizeof(array) / sizeof *(array))

static void hires(const double *y, double *f) {
  double binding = 280 * y[5] * y[7];
  f[0] = -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007;
  f[1] = 1.71 * y[0] - 8.75 * y[1];
  f[2] = -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4];
  f[3] = 8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3];
  f[4] = -1.745 * y[4] + 0.43 * y[5] + 0.43 * y[6];
  f[5] = -binding + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6];
  f[6] = binding - 1.81 * y[6];
  f[7] = -f[6];
}
static void hiresJacobian(const double *y, double **columns) {
  J(0, 0) = -1.71, J(0, 1) = 0.43, J(0, 2) = 8.32;
  J(1, 0) = 1.71, J(1, 1) = -8.75;
  J(2, 2) = -10.03, J(2, 3) = 0.43, J(2, 4) = 0.035;
  J(3, 1) = 8.32, J(3, 2) = 1.71, J(3, 3) = -1.12;
  J(4, 4) = -1.745, J(4, 5) = 0.43, J(4, 6) = 0.43;
  J(5, 3) = 0.69, J(5, 4) = 1.71, J(5, 5) = -0.43 - 280 * y[7], J(5, 6) = 0.69, J(5, 7) = -280 * y[5];
  J(6, 5) = 280 * y[7], J(6, 6) = -1.81, J(6, 7) = 280 * y[5];
  for (int j = 5; j < 8; j++) J(7, j) = -J(6, j);
}

static void rober(const double *y, double *f) {
  f[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
  f[2] = 3e7 * y[1] * y[1];
  f[1] = -f[0] - f[2];
}
static void roberJacobian(const double *y, double **columns) {
  J(0, 0) = -0.04, J(0, 1) = 1e4 * y[2], J(0, 2) = 1e4 * y[1], J(2, 1) = 6e7 * y[1];
  for (int j = 0; j < 3; j++) J(1, j) = -J(0, j) - J(2, j);
}

static const double S = 77.27, Q = 8.375e-6, W = 0.161;
static void orego(const double *y, double *f) {
  f[0] = S * (y[1] + y[0] * (1 - y[1] - Q * y[0]));
  f[1] = (y[2] - (1 + y[0]) * y[1]) / S;
  f[2] = W * (y[0] - y[2]);
}
static void oregoJacobian(const double *y, double **columns) {
  J(0, 0) = S * (1 - y[1] - 2 * Q * y[0]), J(0, 1) = S * (1 - y[0]);
  J(1, 0) = -y[1] / S, J(1, 1) = -(1 + y[0]) / S, J(1, 2) = 1 / S;
  J(2, 0) = W, J(2, 2) = -W;
}

static void vdpol(const double *y, double *f) {
  f[0] = y[1];
  f[1] = 1e6 * (1 - y[0] * y[0]) * y[1] - 1e6 * y[0];
}
static void vdpolJacobian(const double *y, double **columns) {
  J(0, 1) = 1, J(1, 0) = -2e6 * y[0] * y[1] - 1e6, J(1, 1) = 1e6 * (1 - y[0] * y[0]);
}

/* The reactions of pollu. Species are numbered from 1, as in the Test Set, and 0 means no species. */
static const struct Reaction { double constant; int first, second, products[4]; } REACTIONS[] = {
  {0.35, 1, 0, {2, 3}},        {26.6, 2, 4, {1}},          {12300, 2, 5, {1, 6}},    {8.6e-4, 7, 0, {5, 5, 8}},
  {8.2e-4, 7, 0, {8}},         {15000, 6, 7, {5, 8}},      {1.3e-4, 9, 0, {5, 8, 10}}, {24000, 6, 9, {11}},
  {16500, 2, 11, {1, 10, 12}}, {9000, 1, 11, {13}},        {0.022, 13, 0, {1, 11}},  {12000, 2, 10, {1, 14}},
  {1.88, 14, 0, {5, 7}},       {16300, 1, 6, {15}},        {4.8e6, 3, 0, {4}},       {3.5e-4, 4, 0, {16}},
  {0.0175, 4, 0, {3}},         {1e8, 16, 0, {6, 6}},       {4.44e11, 16, 0, {3}},    {1240, 6, 17, {5, 18}},
  {2.1, 19, 0, {2}},           {5.78, 19, 0, {1, 3}},      {0.0474, 1, 4, {19}},     {1780, 1, 19, {20}},
  {3.12, 20, 0, {1, 19}}};
static inline void react(const struct Reaction *r, double rate, double *f) {
  f[r->first - 1] -= rate;
  if (r->second) f[r->second - 1] -= rate;
  for (const int *product = r->products; *product; product++) f[*product - 1] += rate;
}
static void pollu(const double *y, double *f) {
  memset(f, 0, 20 * sizeof *f);
  for (const struct Reaction *r = REACTIONS; r < REACTIONS + COUNT(REACTIONS); r++)
    react(r, r->constant * y[r->first - 1] * (r->second ? y[r->second - 1] : 1), f);
}
static void polluJacobian(const double *y, double **columns) {
  for (const struct Reaction *r = REACTIONS; r < REACTIONS + COUNT(REACTIONS); r++) {
    react(r, r->constant * (r->second ? y[r->second - 1] : 1), columns[r->first - 1]);
    if (r->second) react(r, r->constant * y[r->first - 1], columns[r->second - 1]);
  }
}

static const struct Problem {
  const char *name;
  int size;
  void (*rhs)(const double *, double *);
  void (*jacobian)(const double *, double **);
  double start[20];
} PROBLEMS[] = {
  {"hires", 8, hires, hiresJacobian, {1, 0, 0, 0, 0, 0, 0, 0.0057}},
  {"rober", 3, rober, roberJacobian, {1, 0, 0}},
  {"orego", 3, orego, oregoJacobian, {1, 2, 3}},
  {"vdpol", 2, vdpol, vdpolJacobian, {2, 0}},
  {"pollu", 20, pollu, polluJacobian, {0, 0.2, 0, 0.04, 0, 0, 0.1, 0.3, 0.01, 0, 0, 0, 0, 0, 0, 0, 0.007}}};
static const struct Problem *problem;

static int onRhs(double t, N_Vector y, N_Vector f, void *data) { return problem->rhs(NV_DATA_S(y), NV_DATA_S(f)), 0; }
static int onJacobian(double t, N_Vector y, N_Vector f, SUNMatrix A, void *data, N_Vector a, N_Vector b, N_Vector c) {
  return problem->jacobian(NV_DATA_S(y), SM_COLS_D(A)), 0;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int argc, char **argv) {
  for (int k = 0; argc == 5 && k < COUNT(PROBLEMS); k++)
    if (!strcmp(argv[1], PROBLEMS[k].name)) problem = PROBLEMS + k;
  if (!problem) return 2;
  double rtol = atof(argv[2]), atol = atof(argv[3]), end = atof(argv[4]), state[20], fastest = INFINITY, t;
  long steps, iterations, factorizations;
  SUNContext context;
  SUNContext_Create(0, &context);
  for (double until = now() + 0.05; now() < until;) {
    memcpy(state, problem->start, sizeof state);
    double began = now();
    N_Vector y = N_VMake_Serial(problem->size, state, context);
    void *cvode = CVodeCreate(CV_BDF, context);
    CVodeInit(cvode, onRhs, 0, y);
    CVodeSStolerances(cvode, rtol, atol);
    CVodeSetMaxNumSteps(cvode, 10000000);
    SUNMatrix A = SUNDenseMatrix(problem->size, problem->size, context);
    SUNLinearSolver solver = SUNLinSol_Dense(y, A, context);
    CVodeSetLinearSolver(cvode, solver, A);
    CVodeSetJacFn(cvode, onJacobian);
    if (CVode(cvode, end, y, &t, CV_NORMAL) < 0) return 1;
    fastest = fmin(fastest, now() - began);
    CVodeGetNumSteps(cvode, &steps);
    CVodeGetNumNonlinSolvIters(cvode, &iterations);
    CVodeGetNumLinSolvSetups(cvode, &factorizations);
    CVodeFree(&cvode), SUNLinSolFree(solver), SUNMatDestroy(A), N_VDestroy(y);
  }
  printf("%.9f %ld %ld %ld\n", fastest, steps, iterations, factorizations);
  for (int i = 0; i < problem->size; i++) printf("%.17g\n", state[i]);
}
