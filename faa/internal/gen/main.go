// Command gen writes package faa's integer types, one file each. They are not
// generic because package mem's are not.
package main

import (
	"bytes"
	_ "embed"
	"go/format"
	"log"
	"os"
	"text/template"
)

//go:embed integer.tmpl
var source string

type integer struct {
	Name, Type string
	Bits       int
	Signed     bool
}

var integers = []integer{
	{"Int32", "int32", 32, true},
	{"Int64", "int64", 64, true},
	{"Uint32", "uint32", 32, false},
	{"Uint64", "uint64", 64, false},
}

func (i integer) file() string { return i.Type + ".go" }

func (i integer) generate() ([]byte, error) {
	var text bytes.Buffer
	if err := template.Must(template.New(i.file()).Parse(source)).Execute(&text, i); err != nil {
		return nil, err
	}
	return format.Source(text.Bytes())
}

func main() {
	for _, i := range integers {
		text, err := i.generate()
		if err == nil {
			err = os.WriteFile(i.file(), text, 0o666)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
}
