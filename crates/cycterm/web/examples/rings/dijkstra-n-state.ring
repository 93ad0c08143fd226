# Dijkstra's token ring (CACM 17(11), 1974) with as many states as processes. It stabilises at these sizes.
scheduler distributed
sizes 3..6
var S: 0..N - 1
roles bottom, other*

bottom: if left.S = S then S := (S + 1) mod N
other:  if left.S != S then S := left.S

legitimate: exactly one enabled
