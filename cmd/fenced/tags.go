package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"unicode"
)

// goFlagsWord is how the go command splits GOFLAGS: quotes surround whole words.
var goFlagsWord = regexp.MustCompile(`'[^']*'|"[^"]*"|\S+`)

func defineTags(flags *flag.FlagSet) *string {
	return flags.String("tags", "", "build `TAGS` to add to fenced and those in GOFLAGS")
}

// tagsFlag returns a -tags flag for the go command. That flag would silently
// replace the one in GOFLAGS, so it carries those tags too.
func tagsFlag(extra string) (string, error) {
	// The variable alone would miss what "go env -w" has stored.
	goEnv := exec.Command("go", "env", "GOFLAGS")
	goEnv.Stderr = os.Stderr
	goFlags, err := goEnv.Output()
	if err != nil {
		return "", fmt.Errorf("cannot run the go command: %w", err)
	}
	return "-tags=" + mergeTags(string(goFlags), extra), nil
}

func mergeTags(goFlags, extra string) string {
	var inherited string
	for _, word := range goFlagsWord.FindAllString(goFlags, -1) {
		if name, value, _ := splitFlag(strings.Trim(word, `'"`)); name == "tags" {
			inherited = value
		}
	}
	separates := func(c rune) bool { return c == ',' || c == '\'' || c == '"' || unicode.IsSpace(c) }
	return strings.Join(strings.FieldsFunc("fenced,"+inherited+","+extra, separates), ",")
}
