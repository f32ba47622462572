package main

import "errors"

type explainCmd struct{}

func (*explainCmd) Run(*env) error { return errors.New("explain is not built yet") }
