# A token that goes up and down a chain, after Klinkhamer and Ebnenasir's tool protocon. It stabilises at every size.
var x: 0..2
roles bottom, other*, top
admissible: no (bottom and x = 2) or (top and x = 0)

bottom: if x = 0 and right.x = 2 then x := 1
bottom: if x = 1 and right.x != 2 then x := 0
other:  if left.x = 1 and x != 1 then x := 1
other:  if left.x = 0 and x = 0 and right.x = 2 then x := 2
other:  if left.x = 0 and x = 1 and right.x = 1 then x := 0
top:    if left.x != 1 and x = 1 then x := 2
top:    if left.x = 1 and x = 2 then x := 1

legitimate: all top or x <= right.x
