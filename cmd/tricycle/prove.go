package main

import "errors"

type proveCmd struct{}

func (*proveCmd) Run(*env) error { return errors.New("prove is not built yet") }
