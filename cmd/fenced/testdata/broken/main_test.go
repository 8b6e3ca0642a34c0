package main

import "testing"

func TestNeverBuilt(t *testing.T) { t.Fatal("a broken package ran") }
