// Loose is a program with an AcqRel of which only one half is needed.
package main

import "github.com/fenced-go/fenced/mem"

func publish(flag *mem.Int64) { flag.Add(1, mem.AcqRel) }

func published(flag *mem.Int64) bool { return flag.Load(mem.Acquire) == 1 }

func main() {}
