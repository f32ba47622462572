module decomposition

go 1.23
