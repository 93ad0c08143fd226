# Dijkstra's token ring with three states (CACM 17(11), 1974). It stabilises at every size.
var S: 0..2
roles bottom, other*, top
let L = left.S
let R = right.S

bottom: if (S + 1) mod 3 = R then S := (S - 1) mod 3
top:    if L = R and (L + 1) mod 3 != S then S := (L + 1) mod 3
other:  if (S + 1) mod 3 = L then S := L
other:  if (S + 1) mod 3 = R then S := R

legitimate: exactly one enabled
