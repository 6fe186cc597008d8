/* The CMSIS-DSP entries. `entry.rs` has the calling convention, and the Rust kernels the coefficients. */
#include "arm_math.h"

#define BLOCK 256

/* Defines an entry's step and slice from a function of one sample. */
#define BY_SAMPLE(name, State, T, inputs, outputs) \
    void name##_step(State *s, const T *x, T *y) { name(s, x, y); } \
    void name##_slice(State *restrict s, const T *restrict x, T *restrict y, size_t n) { \
        for (size_t i = 0; i < n; i++) name(s, x + i * inputs, y + i * outputs); \
    }

/* Defines an entry from a function of a block. `f` is its instance. */
#define BY_BLOCK(name, State, T, init, function) \
    void name##_init(State *s) { init; } \
    void name##_step(State *s, const T *x, T *y) { function(&s->f, x, y, 1); } \
    void name##_slice(State *s, const T *x, T *y, size_t n) { function(&s->f, x, y, n); }

/* The PID controller. */

extern const q15_t PID_Q15[3];
extern const q31_t PID_Q31[3];

#define PID(name, q, gains) \
    void name##_init(arm_pid_instance_##q *s) { \
        s->Kp = gains[0], s->Ki = gains[1], s->Kd = gains[2]; \
        arm_pid_init_##q(s, 1); \
    } \
    __STATIC_FORCEINLINE void name(arm_pid_instance_##q *s, const q##_t *x, q##_t *y) { \
        *y = arm_pid_##q(s, x[0] - x[1]); \
    } \
    BY_SAMPLE(name, arm_pid_instance_##q, q##_t, 2, 1)

PID(pid16_cmsis, q15, PID_Q15)
PID(pid32_cmsis, q31, PID_Q31)

/* The biquad. Its coefficients have one integer bit, so the last shift is 1. */

extern const q15_t BIQUAD_Q15[6];
extern const q31_t BIQUAD_Q31[5];

typedef struct {
    arm_biquad_casd_df1_inst_q15 f;
    q15_t state[4] __ALIGNED(4);
} Biquad16;

typedef struct {
    arm_biquad_casd_df1_inst_q31 f;
    q31_t state[4];
} Biquad32;

#define BIQUAD16 arm_biquad_cascade_df1_init_q15(&s->f, 1, BIQUAD_Q15, s->state, 1)
#define BIQUAD32 arm_biquad_cascade_df1_init_q31(&s->f, 1, BIQUAD_Q31, s->state, 1)
BY_BLOCK(biquad16_cmsis, Biquad16, q15_t, BIQUAD16, arm_biquad_cascade_df1_q15)
BY_BLOCK(biquad16_cmsis_fast, Biquad16, q15_t, BIQUAD16, arm_biquad_cascade_df1_fast_q15)
BY_BLOCK(biquad32_cmsis, Biquad32, q31_t, BIQUAD32, arm_biquad_cascade_df1_q31)
BY_BLOCK(biquad32_cmsis_fast, Biquad32, q31_t, BIQUAD32, arm_biquad_cascade_df1_fast_q31)

/* The FIR filter. Its taps are symmetric, so they need no reversing. */

extern const q15_t FIR_Q15[64];
extern const q31_t FIR_Q31[64];

typedef struct {
    arm_fir_instance_q15 f;
    q15_t state[64 + BLOCK] __ALIGNED(4);
} Fir16;

typedef struct {
    arm_fir_instance_q31 f;
    q31_t state[64 + BLOCK];
} Fir32;

#define FIR16 arm_fir_init_q15(&s->f, 64, FIR_Q15, s->state, BLOCK)
#define FIR32 arm_fir_init_q31(&s->f, 64, FIR_Q31, s->state, BLOCK)
BY_BLOCK(fir16_cmsis, Fir16, q15_t, FIR16, arm_fir_q15)
BY_BLOCK(fir16_cmsis_fast, Fir16, q15_t, FIR16, arm_fir_fast_q15)
BY_BLOCK(fir32_cmsis, Fir32, q31_t, FIR32, arm_fir_q31)
BY_BLOCK(fir32_cmsis_fast, Fir32, q31_t, FIR32, arm_fir_fast_q31)

/* The paper's controller: one product gives the changes of the state, and the output. */

extern const q31_t CONTROLLER_MATRIX[25], CONTROLLER_LIMITS[4];

typedef struct {
    arm_matrix_instance_q31 matrix;
    q31_t zy[5];
} Controller;

static void controller_init(Controller *s) {
    *s = (Controller){0};
    arm_mat_init_q31(&s->matrix, 5, 5, (q31_t *)CONTROLLER_MATRIX);
}

__STATIC_FORCEINLINE q31_t controller(Controller *s, q31_t y) {
    q31_t product[5];
    s->zy[4] = y;
    arm_mat_vec_mult_q31(&s->matrix, s->zy, product);
    for (int i = 0; i < 4; i++) {
        q31_t z = s->zy[i] + product[i], limit = CONTROLLER_LIMITS[i];
        s->zy[i] = z > limit ? limit : z < -limit ? -limit : z;
    }
    return product[4];
}

void controller16_cmsis_init(Controller *s) { controller_init(s); }
__STATIC_FORCEINLINE void controller16_cmsis(Controller *s, const q15_t *x, q15_t *y) {
    *y = controller(s, *x * 65536) >> 16;
}
BY_SAMPLE(controller16_cmsis, Controller, q15_t, 1, 1)

void controller32_cmsis_init(Controller *s) { controller_init(s); }
__STATIC_FORCEINLINE void controller32_cmsis(Controller *s, const q31_t *x, q31_t *y) { *y = controller(s, *x); }
BY_SAMPLE(controller32_cmsis, Controller, q31_t, 1, 1)

/* Sine and cosine. The Q15 functions take a turn as 15 bits. */

void sincos16_cmsis_init(void *s) {}
__STATIC_FORCEINLINE void sincos16_cmsis(void *s, const q15_t *x, q15_t *y) {
    q15_t turn = (uint16_t)*x >> 1;
    y[0] = arm_sin_q15(turn);
    y[1] = arm_cos_q15(turn);
}
BY_SAMPLE(sincos16_cmsis, void, q15_t, 1, 2)

void sincos32_cmsis_init(void *s) {}
__STATIC_FORCEINLINE void sincos32_cmsis(void *s, const q31_t *x, q31_t *y) { arm_sin_cos_q31(*x, y, y + 1); }
BY_SAMPLE(sincos32_cmsis, void, q31_t, 1, 2)
