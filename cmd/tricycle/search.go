package main

import "errors"

type searchCmd struct{}

func (*searchCmd) Run(*env) error { return errors.New("search is not built yet") }
