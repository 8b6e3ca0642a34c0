// Command gen writes package mem's integer types. One generic type would serve,
// but its dictionary argument pushes callers' fast paths over the inlining budget.
package main

import (
	"bytes"
	_ "embed"
	"go/format"
	"log"
	"os"
	"text/template"
)

const output = "integers.go"

//go:embed integers.tmpl
var source string

type integer struct {
	Name, Type string
	Bits       int
	Signed     bool
}

func generate() ([]byte, error) {
	var text bytes.Buffer
	err := template.Must(template.New(output).Parse(source)).Execute(&text, []integer{
		{"Int32", "int32", 32, true},
		{"Int64", "int64", 64, true},
		{"Uint32", "uint32", 32, false},
		{"Uint64", "uint64", 64, false},
	})
	if err != nil {
		return nil, err
	}
	return format.Source(text.Bytes())
}

func main() {
	text, err := generate()
	if err == nil {
		err = os.WriteFile(output, text, 0o666)
	}
	if err != nil {
		log.Fatal(err)
	}
}
