# A one-way token ring with three bits, after Gouda and Haddix (1996). It stabilises at every size.
# The tokens in e never die out, and they pace the token in t.
var e, t, ready: bool
roles bottom, other*
let has_e = (e = left.e) = bottom
let has_t = (t = left.t) = bottom

if has_e and not has_t then e := not e, ready := false
if has_e and has_t and (t or ready) then e := not e, t := not t, ready := false
if has_e and has_t and not (t or ready) then e := not e, ready := true

legitimate: exactly one has_t
