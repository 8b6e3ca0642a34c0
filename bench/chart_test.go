package main

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"
)

func TestChart(t *testing.T) {
	type rect struct {
		Class string  `xml:"class,attr"`
		X     float64 `xml:"x,attr"`
		Width string  `xml:"width,attr"`
	}
	var svg struct {
		Texts []string `xml:"text"`
		Rects []rect   `xml:"rect"`
	}
	if err := xml.Unmarshal([]byte(chart(sample(t))), &svg); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"A <fast> & cheap CPU", "chan<-int", "0.50×", "4.00×"} {
		if !strings.Contains(strings.Join(svg.Texts, "\n"), want) {
			t.Errorf("no text has %q", want)
		}
	}
	// The axis runs from 1/2 to 4, so each doubling is a third of it.
	want := []rect{{"loss", plotLeft, "130.0"}, {"win", plotLeft + 130, "260.0"}}
	if got := svg.Rects[len(svg.Rects)-2:]; !slices.Equal(got, want) {
		t.Errorf("the bars are %v, want %v", got, want)
	}
}
