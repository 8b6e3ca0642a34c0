package spool

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const last = "the end\n"

// childVariable holds a path. It turns the test binary into a writer to kill.
const childVariable = "SPOOL_TEST_CHILD"

// promised is how many lines the child writes before it says so.
const promised = 50_000

func TestMain(m *testing.M) {
	if path := os.Getenv(childVariable); path != "" {
		panic(writeUntilKilled(path))
	}
	m.Run()
}

func numbered(i int) []byte { return fmt.Appendf(nil, "this is line %d\n", i) }

func writeUntilKilled(path string) error {
	file, err := Create(path)
	for i := 0; err == nil && i < 20*promised; i++ {
		if i == promised {
			fmt.Println()
		}
		err = file.WriteLine(numbered(i))
	}
	if err == nil {
		_, err = os.Stdin.Read(make([]byte, 1)) // ends if the parent does
	}
	return err
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contents(t *testing.T, path string) []byte {
	t.Helper()
	all, err := os.ReadFile(path)
	check(t, err)
	return all
}

func TestLinesOutliveAKilledProcess(t *testing.T) {
	path := filepath.Join(t.TempDir(), "lines")
	child := exec.CommandContext(t.Context(), os.Args[0])
	child.Env, child.Stderr = append(os.Environ(), childVariable+"="+path), os.Stderr
	_, err := child.StdinPipe()
	check(t, err)
	progress, err := child.StdoutPipe()
	check(t, err)
	check(t, child.Start())
	_, err = io.ReadFull(progress, make([]byte, 1))
	check(t, errors.Join(err, child.Process.Kill()))
	if child.Wait() == nil {
		t.Fatal("the child ended by itself")
	}

	check(t, Seal(path, []byte(last)))
	body, sealed := bytes.CutSuffix(contents(t, path), []byte(last))
	count := 0
	for line := range bytes.Lines(body) {
		if !bytes.Equal(line, numbered(count)) {
			t.Fatalf("line %d is %.80q", count, line)
		}
		count++
	}
	if !sealed || count < promised {
		t.Errorf("got %d lines of at least %d; sealed: %v", count, promised, sealed)
	}
}

func TestEachLineIsInTheFileAtOnce(t *testing.T) {
	path := filepath.Join(t.TempDir(), "lines")
	check(t, os.WriteFile(path, bytes.Repeat([]byte("old\n"), chunk), 0o666))
	file, err := Create(path)
	check(t, err)
	defer file.file.Close()
	var want []byte
	// The newline falls at the end of a chunk, at the start of one, and far on.
	for _, length := range []int{0, chunk - 2, chunk, 3 * chunk, 5} {
		line := []byte(strings.Repeat("x", length) + "\n")
		check(t, file.WriteLine(line))
		want = append(want, line...)
		padding, found := bytes.CutPrefix(contents(t, path), want)
		if !found || len(padding) > chunk || len(bytes.Trim(padding, " ")) > 0 {
			t.Fatalf("after a line of %d: found %v, followed by %d bytes, %.20q", length, found, len(padding), padding)
		}
	}
}

func TestSealKeepsWholeLines(t *testing.T) {
	for _, kept := range []string{"", "\n", "a\nb\n", strings.Repeat("a\n", chunk)} {
		for _, rest := range []int{0, 1, chunk - 1, chunk, chunk + 1, 2*chunk + 1} {
			path := filepath.Join(t.TempDir(), "lines")
			check(t, os.WriteFile(path, []byte(kept+strings.Repeat("x", rest)), 0o666))
			check(t, Seal(path, []byte(last)))
			if got := contents(t, path); string(got) != kept+last {
				t.Errorf("%d bytes of lines and %d more became %d bytes, %.20q", len(kept), rest, len(got), got)
			}
		}
	}
}

func TestMissingPaths(t *testing.T) {
	directory := t.TempDir()
	if _, err := Create(filepath.Join(directory, "no", "such")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("Create gives %v", err)
	}
	if err := Seal(filepath.Join(directory, "none"), []byte(last)); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("Seal gives %v", err)
	}
}
