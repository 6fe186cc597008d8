; `law`, exported by surefix. Each `unsat` confirms the claim above it.
; s<i> is the stored integer of step i: its value times 2^P.
(set-logic QF_BV)

; target: Word<U3, U3>
(declare-const s0 (_ BitVec 6))
(assert (and (bvsge s0 ((_ sign_extend 1) (bvneg (_ bv16 5)))) (bvsle s0 (_ bv16 6))))

; speed: Word<U3, U3>
(declare-const s1 (_ BitVec 6))
(assert (and (bvsge s1 ((_ sign_extend 1) (bvneg (_ bv16 5)))) (bvsle s1 (_ bv16 6))))

; 1.5: Word<U3, U3>
(define-fun s2 () (_ BitVec 5) (_ bv12 5))

; target - speed: Word<U3, U3>
(define-fun t1 () (_ BitVec 7) (bvsub ((_ sign_extend 1) s0) ((_ sign_extend 1) s1)))
(define-fun ok3 () Bool (and (and (bvsge t1 (bvneg (_ bv64 7))) (bvsle t1 (_ bv63 7))) true))
(define-fun s3 () (_ BitVec 7) t1)

; 1.5 * (target - speed): Word<U3, U3>
(define-fun t2 () (_ BitVec 12) (bvmul ((_ sign_extend 7) s2) ((_ sign_extend 5) s3)))
(define-fun t3 () (_ BitVec 9) ((_ extract 11 3) t2))
(define-fun t4 () (_ BitVec 10) (bvadd ((_ sign_extend 1) t3) ((_ sign_extend 8) (ite (bvsge (concat ((_ zero_extend 1) ((_ extract 2 0) t2)) (_ bv0 1)) (concat (_ bv1 2) (_ bv0 3))) (_ bv1 2) ((_ sign_extend 1) (_ bv0 1))))))
(define-fun ok4 () Bool (and (and (bvsge t4 ((_ sign_extend 3) (bvneg (_ bv64 7)))) (bvsle t4 ((_ sign_extend 3) (_ bv63 7)))) true))
(define-fun s4 () (_ BitVec 7) ((_ extract 6 0) t4))

; 0.3: Word<U3, U3>
(define-fun s5 () (_ BitVec 3) (_ bv2 3))

; 0.3 * target: Word<U3, U3>
(define-fun t5 () (_ BitVec 9) (bvmul ((_ sign_extend 6) s5) ((_ sign_extend 3) s0)))
(define-fun t6 () (_ BitVec 6) ((_ extract 8 3) t5))
(define-fun t7 () (_ BitVec 7) (bvadd ((_ sign_extend 1) t6) ((_ sign_extend 5) (ite (bvsge (concat ((_ zero_extend 1) ((_ extract 2 0) t5)) (_ bv0 1)) (concat (_ bv1 2) (_ bv0 3))) (_ bv1 2) ((_ sign_extend 1) (_ bv0 1))))))
(define-fun ok6 () Bool (and (and (bvsge t7 (bvneg (_ bv64 7))) (bvsle t7 (_ bv63 7))) true))
(define-fun s6 () (_ BitVec 7) t7)

; 1.5 * (target - speed) + 0.3 * target: Word<U3, U3>
(define-fun t8 () (_ BitVec 8) (bvadd ((_ sign_extend 1) s4) ((_ sign_extend 1) s6)))
(define-fun ok7 () Bool (and (and (bvsge t8 ((_ sign_extend 1) (bvneg (_ bv64 7)))) (bvsle t8 ((_ sign_extend 1) (_ bv63 7)))) true))
(define-fun s7 () (_ BitVec 7) ((_ extract 6 0) t8))

; 1.5 * (target - speed) + 0.3 * target: Word<U3, U3>
(define-fun ok8 () Bool (and (and (bvsge s7 (bvneg (_ bv56 7))) (bvsle s7 (_ bv56 7))) true))
(define-fun s8 () (_ BitVec 7) s7)

(echo "no step overflows")
(assert (not (and true true
  ok3
  ok4
  ok6
  ok7
  ok8
)))
(check-sat)

(reset)
(set-logic QF_BV)

; target: Word<U3, U3>
(declare-const s0 (_ BitVec 6))
(assert (and (bvsge s0 ((_ sign_extend 1) (bvneg (_ bv16 5)))) (bvsle s0 (_ bv16 6))))

; speed: Word<U3, U3>
(declare-const s1 (_ BitVec 6))
(assert (and (bvsge s1 ((_ sign_extend 1) (bvneg (_ bv16 5)))) (bvsle s1 (_ bv16 6))))

; 1.5: Word<U3, U3>
(define-fun s2 () (_ BitVec 5) (_ bv12 5))

; target - speed: Word<U3, U3>
(define-fun t9 () (_ BitVec 7) (bvsub ((_ sign_extend 1) s0) ((_ sign_extend 1) s1)))
(define-fun ok3 () Bool (and (and (bvsge t9 (bvneg (_ bv64 7))) (bvsle t9 (_ bv63 7))) true))
(define-fun s3 () (_ BitVec 7) t9)

; 1.5 * (target - speed): Word<U3, U3>
(define-fun t10 () (_ BitVec 12) (bvmul ((_ sign_extend 7) s2) ((_ sign_extend 5) s3)))
(define-fun t11 () (_ BitVec 9) ((_ extract 11 3) t10))
(define-fun t12 () (_ BitVec 10) (bvadd ((_ sign_extend 1) t11) ((_ sign_extend 8) (ite (bvsge (concat ((_ zero_extend 1) ((_ extract 2 0) t10)) (_ bv0 1)) (concat (_ bv1 2) (_ bv0 3))) (_ bv1 2) ((_ sign_extend 1) (_ bv0 1))))))
(define-fun ok4 () Bool (and (and (bvsge t12 ((_ sign_extend 3) (bvneg (_ bv64 7)))) (bvsle t12 ((_ sign_extend 3) (_ bv63 7)))) true))
(define-fun s4 () (_ BitVec 7) ((_ extract 6 0) t12))

; 0.3: Word<U3, U3>
(define-fun s5 () (_ BitVec 3) (_ bv2 3))

; 0.3 * target: Word<U3, U3>
(define-fun t13 () (_ BitVec 9) (bvmul ((_ sign_extend 6) s5) ((_ sign_extend 3) s0)))
(define-fun t14 () (_ BitVec 6) ((_ extract 8 3) t13))
(define-fun t15 () (_ BitVec 7) (bvadd ((_ sign_extend 1) t14) ((_ sign_extend 5) (ite (bvsge (concat ((_ zero_extend 1) ((_ extract 2 0) t13)) (_ bv0 1)) (concat (_ bv1 2) (_ bv0 3))) (_ bv1 2) ((_ sign_extend 1) (_ bv0 1))))))
(define-fun ok6 () Bool (and (and (bvsge t15 (bvneg (_ bv64 7))) (bvsle t15 (_ bv63 7))) true))
(define-fun s6 () (_ BitVec 7) t15)

; 1.5 * (target - speed) + 0.3 * target: Word<U3, U3>
(define-fun t16 () (_ BitVec 8) (bvadd ((_ sign_extend 1) s4) ((_ sign_extend 1) s6)))
(define-fun ok7 () Bool (and (and (bvsge t16 ((_ sign_extend 1) (bvneg (_ bv64 7)))) (bvsle t16 ((_ sign_extend 1) (_ bv63 7)))) true))
(define-fun s7 () (_ BitVec 7) ((_ extract 6 0) t16))

; 1.5 * (target - speed) + 0.3 * target: Word<U3, U3>
(define-fun ok8 () Bool (and (and (bvsge s7 (bvneg (_ bv56 7))) (bvsle s7 (_ bv56 7))) true))
(define-fun s8 () (_ BitVec 7) s7)
(define-fun result0_low () (_ BitVec 7) (bvneg (_ bv52 7)))
(define-fun result0_high () (_ BitVec 7) (_ bv52 7))

(echo "each result is in its range")
(assert (not (and true true
  (bvsge s8 result0_low)
  (bvsle s8 result0_high)
)))
(check-sat)

; The exact value of step i is top<i> over a constant, and over bottom<i> if there is one.
(reset)
(set-logic QF_BV)

; target: Word<U3, U3>
(declare-const s0 (_ BitVec 6))
(assert (and (bvsge s0 ((_ sign_extend 1) (bvneg (_ bv16 5)))) (bvsle s0 (_ bv16 6))))

; speed: Word<U3, U3>
(declare-const s1 (_ BitVec 6))
(assert (and (bvsge s1 ((_ sign_extend 1) (bvneg (_ bv16 5)))) (bvsle s1 (_ bv16 6))))

; 1.5: Word<U3, U3>
(define-fun s2 () (_ BitVec 5) (_ bv12 5))

; target - speed: Word<U3, U3>
(define-fun t17 () (_ BitVec 7) (bvsub ((_ sign_extend 1) s0) ((_ sign_extend 1) s1)))
(define-fun ok3 () Bool (and (and (bvsge t17 (bvneg (_ bv64 7))) (bvsle t17 (_ bv63 7))) true))
(define-fun s3 () (_ BitVec 7) t17)

; 1.5 * (target - speed): Word<U3, U3>
(define-fun t18 () (_ BitVec 12) (bvmul ((_ sign_extend 7) s2) ((_ sign_extend 5) s3)))
(define-fun t19 () (_ BitVec 9) ((_ extract 11 3) t18))
(define-fun t20 () (_ BitVec 10) (bvadd ((_ sign_extend 1) t19) ((_ sign_extend 8) (ite (bvsge (concat ((_ zero_extend 1) ((_ extract 2 0) t18)) (_ bv0 1)) (concat (_ bv1 2) (_ bv0 3))) (_ bv1 2) ((_ sign_extend 1) (_ bv0 1))))))
(define-fun ok4 () Bool (and (and (bvsge t20 ((_ sign_extend 3) (bvneg (_ bv64 7)))) (bvsle t20 ((_ sign_extend 3) (_ bv63 7)))) true))
(define-fun s4 () (_ BitVec 7) ((_ extract 6 0) t20))

; 0.3: Word<U3, U3>
(define-fun s5 () (_ BitVec 3) (_ bv2 3))

; 0.3 * target: Word<U3, U3>
(define-fun t21 () (_ BitVec 9) (bvmul ((_ sign_extend 6) s5) ((_ sign_extend 3) s0)))
(define-fun t22 () (_ BitVec 6) ((_ extract 8 3) t21))
(define-fun t23 () (_ BitVec 7) (bvadd ((_ sign_extend 1) t22) ((_ sign_extend 5) (ite (bvsge (concat ((_ zero_extend 1) ((_ extract 2 0) t21)) (_ bv0 1)) (concat (_ bv1 2) (_ bv0 3))) (_ bv1 2) ((_ sign_extend 1) (_ bv0 1))))))
(define-fun ok6 () Bool (and (and (bvsge t23 (bvneg (_ bv64 7))) (bvsle t23 (_ bv63 7))) true))
(define-fun s6 () (_ BitVec 7) t23)

; 1.5 * (target - speed) + 0.3 * target: Word<U3, U3>
(define-fun t24 () (_ BitVec 8) (bvadd ((_ sign_extend 1) s4) ((_ sign_extend 1) s6)))
(define-fun ok7 () Bool (and (and (bvsge t24 ((_ sign_extend 1) (bvneg (_ bv64 7)))) (bvsle t24 ((_ sign_extend 1) (_ bv63 7)))) true))
(define-fun s7 () (_ BitVec 7) ((_ extract 6 0) t24))

; 1.5 * (target - speed) + 0.3 * target: Word<U3, U3>
(define-fun ok8 () Bool (and (and (bvsge s7 (bvneg (_ bv56 7))) (bvsle s7 (_ bv56 7))) true))
(define-fun s8 () (_ BitVec 7) s7)
(define-fun top0 () (_ BitVec 6) s0)
(define-fun top1 () (_ BitVec 6) s1)
(define-fun top2 () (_ BitVec 5) (_ bv15 5))
(define-fun top3 () (_ BitVec 7) (bvsub ((_ sign_extend 1) top0) ((_ sign_extend 1) top1)))
(define-fun top4 () (_ BitVec 12) (bvmul ((_ sign_extend 7) top2) ((_ sign_extend 5) top3)))
(define-fun top5 () (_ BitVec 3) (_ bv3 3))
(define-fun top6 () (_ BitVec 9) (bvmul ((_ sign_extend 6) top5) ((_ sign_extend 3) top0)))
(define-fun top7 () (_ BitVec 13) (bvadd ((_ sign_extend 1) top4) ((_ sign_extend 4) top6)))
(define-fun top8 () (_ BitVec 13) top7)
; 2.2500000000000003e-1, in units of 2^-54
(define-fun result0_error () (_ BitVec 53) (_ bv4053239664633447 53))

(echo "each error is within its bound")
(assert (not (and true true
  (and true (not (bvslt (bvsub ((_ sign_extend 9) (bvmul ((_ sign_extend 4) result0_error) ((_ sign_extend 53) (_ bv5 4)))) ((_ sign_extend 1) (concat (ite (bvslt (bvsub ((_ sign_extend 1) top8) ((_ sign_extend 2) (bvmul ((_ sign_extend 4) (concat s8 (_ bv0 1))) ((_ sign_extend 8) (_ bv5 4))))) ((_ sign_extend 13) (_ bv0 1))) (bvsub ((_ sign_extend 14) (_ bv0 1)) ((_ sign_extend 1) (bvsub ((_ sign_extend 1) top8) ((_ sign_extend 2) (bvmul ((_ sign_extend 4) (concat s8 (_ bv0 1))) ((_ sign_extend 8) (_ bv5 4))))))) ((_ sign_extend 1) (bvsub ((_ sign_extend 1) top8) ((_ sign_extend 2) (bvmul ((_ sign_extend 4) (concat s8 (_ bv0 1))) ((_ sign_extend 8) (_ bv5 4))))))) (_ bv0 50)))) ((_ sign_extend 65) (_ bv0 1)))))
)))
(check-sat)
