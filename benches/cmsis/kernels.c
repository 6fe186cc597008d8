/* The CMSIS-DSP entries. `entry.rs` has the calling convention, and the Rust kernels the coefficients. */
#include "arm_math.h"

#define BLOCK 256

/* Defines an entry's step and slice from a function of one sample. */
#define BY_SAMPLE(name, State, T, inputs, outputs) \
    void name##_step(State *s, const T *x, T *y) { name(s, x, y); } \
    void name##_slice(State *restrict s, const T *restrict x, T *restrict y, size_t n) { \
        for (size_t i = 0; i < n; i++) name(s, x + i * inputs, y + i * outputs); \
    }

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
