package main

import (
	"bytes"
	"os"
	"testing"
)

func TestGeneratedFilesAreCurrent(t *testing.T) {
	for _, i := range integers {
		want, err := i.generate()
		if err != nil {
			t.Fatal(err)
		}
		got, err := os.ReadFile("../../" + i.file())
		if err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(got, want) {
			t.Errorf("faa/%s is stale; run go generate ./faa", i.file())
		}
	}
}
