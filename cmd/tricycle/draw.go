package main

import "errors"

type drawCmd struct{}

func (*drawCmd) Run(*env) error { return errors.New("draw is not built yet") }
