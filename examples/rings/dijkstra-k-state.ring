# Dijkstra's token ring with K states (CACM 17(11), 1974). It fails from size K + 2 on.
const K = 4
var S: 0..K - 1
roles bottom, other*

bottom: if left.S = S then S := (S + 1) mod K
other:  if left.S != S then S := left.S

legitimate: exactly one enabled
