package main

import "errors"

type compareCmd struct{}

func (*compareCmd) Run(*env) error { return errors.New("compare is not built yet") }
