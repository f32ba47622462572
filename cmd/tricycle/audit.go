package main

import "errors"

type auditCmd struct{}

func (*auditCmd) Run(*env) error { return errors.New("audit is not built yet") }
