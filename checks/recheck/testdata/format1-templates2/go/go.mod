module decomposition

go 1.11
