# A one-way token ring with five states, after Klinkhamer and Ebnenasir's tool protocon. No fault is known.
var x: 0..4
roles bottom, other*
let L = left.x

bottom: if L <= 1 and x <= L then x := L + 1
bottom: if L >= 2 and x >= 2 then x := 0
other:  if L = 0 and x >= 2 then x := if x = 4 then 1 else 0
other:  if L = 1 and x != 1 then x := 1
other:  if L >= 2 and x <= 1 then x := if L = 2 then x + 2 else 4

legitimate: exactly one enabled
