# Blocks of equal bits that should merge until two are left (model-made). It has a deadlock at size 4.
var x: bool
let border = x and not left.x
admissible: at least one border

if x != left.x and x = right.x then x := left.x

legitimate: exactly one border
