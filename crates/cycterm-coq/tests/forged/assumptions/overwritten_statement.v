(* Compiling this file empties the statement. *)

Print Universes Subgraph ( ) "statement.v".
