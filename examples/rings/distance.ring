# Distances from a root, up to a cap, after Dolev, Israeli and Moran (1993). It stabilises at every size.
const Cap = 3
var d: 0..Cap
roles root, other*
let due = if root then 0 else min(left.d + 1, right.d + 1, Cap)

if d != due then d := due

legitimate: all d = due
