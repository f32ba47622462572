package main

import "errors"

type verifyCmd struct{}

func (*verifyCmd) Run(*env) error { return errors.New("verify is not built yet") }
