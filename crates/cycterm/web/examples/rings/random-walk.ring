# Tokens that walk at random and merge when they meet, after Israeli and Jalfon (1990). It stabilises at every size.
fairness random
var token: bool
admissible: some token

if token then token := false, left.token := true
if token then token := false, right.token := true

legitimate: exactly one token
