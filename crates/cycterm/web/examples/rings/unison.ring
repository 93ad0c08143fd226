# Clocks in unison, after Couvreur, Francez and Gouda (1992), but without their reset. So it has a deadlock.
const K = 4
var clock: 0..K - 1
let next = (clock + 1) mod K

if left.clock in {clock, next} and right.clock in {clock, next} then clock := next

legitimate: all left.clock in {clock, next} or clock = left.next
