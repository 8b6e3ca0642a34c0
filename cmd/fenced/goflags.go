package main

import (
	"flag"
	"slices"
	"strings"
)

// goFlagsWithValue are the flags of go test whose value may be the next
// argument. That value is not a flag of ours, whatever it looks like.
var goFlagsWithValue = strings.Fields(`
	C asmflags bench benchtime blockprofile blockprofilerate buildmode compiler count covermode coverpkg
	coverprofile cpu cpuprofile fuzz fuzzminimizetime fuzztime gccgoflags gcflags installsuffix ldflags
	list memprofile memprofilerate mod modfile mutexprofile mutexprofilefraction o outputdir overlay p
	parallel pgo pkgdir run shuffle skip timeout toolexec trace vet`)

// splitFlag takes apart -name=value or --name=value. The name is empty if arg
// is not a flag.
func splitFlag(arg string) (name, value string, hasValue bool) {
	rest, isFlag := strings.CutPrefix(arg, "-")
	if !isFlag {
		return "", "", false
	}
	return strings.Cut(strings.TrimPrefix(rest, "-"), "=")
}

// parseAmongGoFlags parses the flags that are ours, and returns the other
// arguments in their order.
func parseAmongGoFlags(flags *flag.FlagSet, args []string) (others []string, err error) {
	var ours []string
	for len(args) > 0 {
		name, _, hasValue := splitFlag(args[0])
		if name == "args" || args[0] == "--" {
			break
		}
		own := flags.Lookup(name)
		takesValue := slices.Contains(goFlagsWithValue, strings.TrimPrefix(name, "test."))
		if own != nil {
			_, isBool := own.Value.(interface{ IsBoolFlag() bool })
			takesValue = !isBool
		}
		length := 1
		if takesValue && !hasValue {
			length = min(2, len(args))
		}
		if own != nil || name == "h" || name == "help" {
			ours = append(ours, args[:length]...)
		} else {
			others = append(others, args[:length]...)
		}
		args = args[length:]
	}
	_, err = parseLeading(flags, ours)
	return append(others, args...), err
}

// goTestArgs puts added before the user's arguments, but after a -C, which the
// go command takes only in first place.
func goTestArgs(user []string, added ...string) []string {
	first := 0
	if len(user) > 0 {
		if name, _, hasValue := splitFlag(user[0]); name == "C" && hasValue {
			first = 1
		} else if name == "C" {
			first = min(2, len(user))
		}
	}
	return slices.Concat([]string{"test"}, user[:first], added, user[first:])
}

// quoteWord protects a word in the value of -exec, which has no escapes.
func quoteWord(word string) string {
	if strings.Contains(word, "'") {
		return `"` + word + `"`
	}
	return "'" + word + "'"
}
