// Package plot draws line charts as SVG: the plots of a log report, and the
// performance profiles of a benchmark.
//
// It stands in for gonum/plot, whose fonts and image codecs every run of the
// interior command would pay for at start-up. Text is left to the viewer's
// fonts, so a chart is a few kilobytes and can be searched and read aloud.
package plot
