# `law`, exported by surefix. Gappa exits with status 0 if it proves every claim.
# s<i> is the value of step i, and e<i> is its value in real arithmetic.
#@ -Eprecision=300
#@ -Echange-threshold=0

# s0: target: Word<U3, U3>
# s1: speed: Word<U3, U3>
# s2: 1.5: Word<U3, U3>
e2 = 15e-1;
s2 = fixed<-3,na>(e2);
# s3: target - speed: Word<U3, U3>
s3 = s0 - s1;
# s4: 1.5 * (target - speed): Word<U3, U3>
s4 = fixed<-3,nu>(s2 * s3);
e4 = e2 * s3;
# s5: 0.3: Word<U3, U3>
e5 = 3e-1;
s5 = fixed<-3,na>(e5);
# s6: 0.3 * target: Word<U3, U3>
s6 = fixed<-3,nu>(s5 * s0);
e6 = e5 * s0;
# s7: 1.5 * (target - speed) + 0.3 * target: Word<U3, U3>
s7 = s4 + s6;
e7 = e4 + e6;
# s8: 1.5 * (target - speed) + 0.3 * target: Word<U3, U3>

{
     @FIX(s0,-3) /\ s0 in [-16b-3, 16b-3]  # target: Word<U3, U3>
  /\ @FIX(s1,-3) /\ s1 in [-16b-3, 16b-3]  # speed: Word<U3, U3>
  ->
     s3 in [-64b-3, 63b-3]  # fits: target - speed: Word<U3, U3>
  /\ s4 in [-64b-3, 63b-3]  # fits: 1.5 * (target - speed): Word<U3, U3>
  /\ s6 in [-64b-3, 63b-3]  # fits: 0.3 * target: Word<U3, U3>
  /\ s7 in [-64b-3, 63b-3]  # fits: 1.5 * (target - speed) + 0.3 * target: Word<U3, U3>
  /\ s7 in [-56b-3, 56b-3]  # fits: 1.5 * (target - speed) + 0.3 * target: Word<U3, U3>
  /\ s7 in [-52b-3, 52b-3]  # the range of result 0
  /\ |s7 - e7| <= 4053239664633447b-54  # the error of result 0
}
