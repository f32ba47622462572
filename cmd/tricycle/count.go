package main

import "errors"

type countCmd struct{}

func (*countCmd) Run(*env) error { return errors.New("count is not built yet") }
