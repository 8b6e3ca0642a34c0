package region

import (
	"os"
	"path/filepath"
	"testing"
)

func page(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "page.md")
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func checkContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("the page is %q, %v; want %q", got, err, want)
	}
}

func TestRewriteKeepsProseAndOtherRegions(t *testing.T) {
	const rest = "<!-- end a -->\nmiddle\n<!-- begin b -->\nkept\n<!-- end b -->\n"
	path := page(t, "top\n<!-- begin a -->\nold\n"+rest)
	for range 2 {
		if err := Rewrite(path, map[string]string{"a": "new\n"}); err != nil {
			t.Fatal(err)
		}
		checkContent(t, path, "top\n<!-- begin a -->\n\nnew\n\n"+rest)
	}
}

func TestDamagedMarkersLeaveThePageAlone(t *testing.T) {
	for _, content := range []string{
		"prose",
		"<!-- begin a --> prose",
		"<!-- end a --> <!-- begin a -->",
		"<!-- begin a --> <!-- end a --> <!-- begin a --> <!-- end a -->",
		"<!-- begin a --> <!-- begin b --> <!-- end b --> <!-- end a -->",
	} {
		path := page(t, content)
		if Check(path, "a") == nil || Rewrite(path, map[string]string{"a": "new"}) == nil {
			t.Errorf("accepted %q", content)
		}
		checkContent(t, path, content)
	}
}
