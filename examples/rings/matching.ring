# Maximal matching, after Hsu and Huang (1992). It stabilises at every size.
var p: {Left, Right, Nobody}
let asked_by_left = left.p = Right
let asked_by_right = right.p = Left
let free = p = Nobody and not asked_by_left and not asked_by_right

# Accept a proposal, make one, or withdraw one.
if p = Nobody and asked_by_left then p := Left
if p = Nobody and asked_by_right then p := Right
if free and left.p = Nobody then p := Left
if free and right.p = Nobody then p := Right
if (p = Left and left.p = Left) or (p = Right and right.p = Right) then p := Nobody

legitimate: all (p = Left implies asked_by_left) and (p = Right implies asked_by_right)
legitimate: no p = Nobody and right.p = Nobody
