# Dijkstra's token chain with four states (CACM 17(11), 1974). It stabilises at every size.
var x, up: bool
roles bottom, other*, top
admissible: all (bottom implies up) and (top implies not up)

bottom: if x = right.x and not right.up then x := not x
top:    if x != left.x then x := not x
other:  if x != left.x then x := not x, up := true
other:  if x = right.x and up and not right.up then up := false

legitimate: exactly one enabled
