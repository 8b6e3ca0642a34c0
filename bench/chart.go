package main

import (
	"fmt"
	"html"
	"math"
	"strings"
)

// The chart's layout, in pixels.
const (
	chartWidth          = 860
	margin              = 16
	plotLeft, plotRight = 220, 610
	plotTop             = 104
	rowHeight           = 19
)

// The chart paints its own background, since the reader's colour scheme need not
// be that of the page around it. Blue and orange differ to colour-blind eyes too.
const chartStyle = `
text { font: 12px Helvetica, Arial, sans-serif; fill: #1f2328 }
.heading { font-weight: bold; font-size: 13px }
.paper { fill: #ffffff } .grid { stroke: #d8dee4 } .even { stroke: #1f2328 }
.win { fill: #2f7ed8 } .loss { fill: #d95f02 } text.loss { fill: #b34d00; font-weight: bold }
.purego { fill: #ffffff; stroke: #1f2328 }
@media (prefers-color-scheme: dark) {
text { fill: #e6edf3 }
.paper { fill: #0d1117 } .grid { stroke: #30363d } .even { stroke: #e6edf3 }
.win { fill: #4493f8 } .loss, text.loss { fill: #f0883e }
.purego { fill: #0d1117; stroke: #e6edf3 }
}
`

const chartTitle = "Speedup over the fastest peer in each workload"

// canvas has a logarithmic axis, on which a loss is as long as the same win.
type canvas struct {
	strings.Builder
	low, high float64 // the ends of the axis, as powers of two
}

// chart draws a bar for each workload, as SVG.
func chart(r *results) string {
	c := &canvas{low: -1, high: 1}
	for _, w := range r.workloads {
		for _, build := range []string{tuned, purego} {
			power := math.Log2(w.find(build).speedup(w.fastestPeer()))
			c.low, c.high = min(c.low, math.Floor(power)), max(c.high, math.Ceil(power))
		}
	}
	groups := r.groups()
	bottom := plotTop + rowHeight*(len(groups)+len(r.workloads))
	height := bottom + 2*margin
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d">`+"\n", chartWidth, height)
	fmt.Fprintf(c, "<title>%s</title>\n<style>%s</style>\n", chartTitle, chartStyle)
	c.WriteString(`<rect class="paper" width="100%" height="100%" rx="6"/>` + "\n")
	c.text("heading", "start", margin, 22, chartTitle)
	c.text("", "start", margin, 42, strings.ReplaceAll(conditions(r), "\n", " "))
	c.legend(64)
	c.axis(bottom)
	y := plotTop + rowHeight/2
	for _, group := range groups {
		c.text("heading", "start", margin, y, group[0].group)
		y += rowHeight
		for _, w := range group {
			c.row(w, y)
			y += rowHeight
		}
	}
	c.WriteString("</svg>\n")
	return c.String()
}

func (c *canvas) x(speedup float64) float64 {
	return plotLeft + (plotRight-plotLeft)*(math.Log2(speedup)-c.low)/(c.high-c.low)
}

func (c *canvas) legend(y int) {
	c.bar("win", margin, margin+20, y)
	c.text("", "start", margin+26, y, "ours is faster")
	c.bar("loss", margin+130, margin+150, y)
	c.text("", "start", margin+156, y, "a peer is faster")
	c.dot(margin+275, y)
	c.text("", "start", margin+286, y, "ours with the tag purego")
}

func (c *canvas) axis(bottom int) {
	const mostLabels = 10
	step := math.Ceil((c.high - c.low) / mostLabels)
	for power := step * math.Ceil(c.low/step); power <= c.high; power += step {
		class, label := "grid", fmt.Sprintf("%.0f×", math.Exp2(power))
		if power == 0 {
			class = "even"
		} else if power < 0 {
			label = fmt.Sprintf("1/%.0f", math.Exp2(-power))
		}
		x := c.x(math.Exp2(power))
		fmt.Fprintf(c, `<path class="%s" d="M%.1f %dV%d"/>`+"\n", class, x, plotTop, bottom)
		c.text("", "middle", x, plotTop-10, label)
		c.text("", "middle", x, bottom+12, label)
	}
}

func (c *canvas) row(w *workload, y int) {
	peer := w.fastestPeer()
	speedup := w.find(tuned).speedup(peer)
	barClass, textClass := "win", ""
	if isLoss(speedup) {
		barClass, textClass = "loss", "loss"
	}
	c.text(textClass, "start", 2*margin, y, w.name)
	c.bar(barClass, c.x(min(1, speedup)), c.x(max(1, speedup)), y)
	c.dot(c.x(w.find(purego).speedup(peer)), y)
	c.text(textClass, "end", plotRight+56, y, ratio(speedup)+"×")
	c.text(textClass, "start", plotRight+66, y, peer.name)
}

// The y of a shape or a text is its middle.

func (c *canvas) bar(class string, left, right float64, y int) {
	fmt.Fprintf(c, `<rect class="%s" x="%.1f" y="%d" width="%.1f" height="12"/>`+"\n", class, left, y-6, right-left)
}

func (c *canvas) dot(x float64, y int) {
	fmt.Fprintf(c, `<circle class="purego" cx="%.1f" cy="%d" r="3"/>`+"\n", x, y)
}

func (c *canvas) text(class, anchor string, x float64, y int, content string) {
	fmt.Fprintf(c, `<text class="%s" text-anchor="%s" x="%.1f" y="%d">%s</text>`+"\n", class, anchor, x, y+4, html.EscapeString(content))
}
