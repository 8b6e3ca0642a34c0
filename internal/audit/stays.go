package audit

import (
	"bytes"
	"go/parser"
	"go/token"
	"os"
	"strings"
)

// reasonToStay returns the rest of the paragraph after "Stays:" in a comment on
// a line, or in the block of comments right above it. It is empty if there is none.
func reasonToStay(path string, line int) string {
	source, err := os.ReadFile(path)
	if err != nil {
		return ""
	}
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, source, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return ""
	}
	for _, group := range file.Comments {
		start, end := positions.PositionFor(group.Pos(), false), positions.PositionFor(group.End(), false)
		// A comment after code is about that code, not about the next line.
		alone := len(bytes.TrimSpace(source[start.Offset-start.Column+1:start.Offset])) == 0
		if start.Line != line && (end.Line != line-1 || !alone) {
			continue
		}
		_, reason, _ := strings.Cut(group.Text(), "Stays:")
		reason, _, _ = strings.Cut(reason, "\n\n")
		if words := strings.Fields(reason); len(words) > 0 {
			return strings.Join(words, " ")
		}
	}
	return ""
}
