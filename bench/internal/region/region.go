// Package region rewrites the generated parts of a Markdown page, and leaves its
// prose alone. A region called replay lies between these two lines:
//
//	<!-- begin replay -->
//	<!-- end replay -->
package region

import (
	"fmt"
	"os"
	"strings"
)

// Check reports a region that the page lacks. It is for before a long run.
func Check(path string, names ...string) error {
	texts := map[string]string{}
	for _, name := range names {
		texts[name] = ""
	}
	_, err := filled(path, texts)
	return err
}

// Rewrite puts each text in the region of its name. If one is missing, the page
// stays as it was.
func Rewrite(path string, texts map[string]string) error {
	page, err := filled(path, texts)
	if err != nil {
		return err
	}
	return os.WriteFile(path, []byte(page), 0o666)
}

func filled(path string, texts map[string]string) (string, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	page := string(content)
	for name, text := range texts {
		begin, end := "<!-- begin "+name+" -->", "<!-- end "+name+" -->"
		before, rest, _ := strings.Cut(page, begin)
		old, after, found := strings.Cut(rest, end)
		if !found || strings.Count(page, begin) != 1 || strings.Count(page, end) != 1 || strings.Contains(old, "<!-- begin ") {
			return "", fmt.Errorf("%s needs one %s and then one %s, with no other region between", path, begin, end)
		}
		// Without the blank lines, some renderers take a table for part of the comment.
		page = before + begin + "\n\n" + strings.TrimSpace(text) + "\n\n" + end + after
	}
	return page, nil
}
