//go:build fenced && one && two

// Tagged builds only with all three tags.
package main

import "github.com/fenced-go/fenced/faa"

func main() { new(faa.Int64).Add(1) }
