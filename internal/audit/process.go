package audit

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// requestVariable names the environment variable that holds a Request, as JSON.
const requestVariable = "FENCED_AUDIT"

// Request is what the command asks of a test binary.
type Request struct {
	// Log is the file to which the binary adds its searches.
	Log    string
	Weaken *Weakening
}

// Variable returns the request as an entry for a process's environment.
func (r *Request) Variable() (string, error) {
	text, err := json.Marshal(r)
	return requestVariable + "=" + string(text), err
}

// TakeRequest returns the request made of this process, or nil. It removes the
// variable, so that a child process does not write to the same log.
func TakeRequest() (*Request, error) {
	text := os.Getenv(requestVariable)
	if text == "" {
		return nil, nil
	}
	request := new(Request)
	if err := errors.Join(json.Unmarshal([]byte(text), request), os.Unsetenv(requestVariable)); err != nil {
		return nil, fmt.Errorf(`%s is only for "fenced audit" to set: %w`, requestVariable, err)
	}
	return request, nil
}

// Add logs a search. The file is closed each time, as the process may end at any.
func (r *Request) Add(search Search) error {
	file, err := os.OpenFile(r.Log, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	return errors.Join(json.NewEncoder(file).Encode(search), file.Close())
}

// Collect returns the searches in the log, and removes it.
func (r *Request) Collect() ([]Search, error) {
	text, err := os.ReadFile(r.Log)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var searches []Search
	for line := range bytes.Lines(text) {
		var search Search
		if json.Unmarshal(line, &search) != nil {
			search = Search{Gap: "the test binary ended while it reported a search"}
		}
		searches = append(searches, search)
	}
	return searches, os.Remove(r.Log)
}
