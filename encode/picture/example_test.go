package picture_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"fmt"
	"log"

	"github.com/tricycle/tricycle/encode/picture"
	"github.com/tricycle/tricycle/gen/rule"
)

func ExampleWriteSVG() {
	routeE, err := rule.Builtin("route-e")
	if err != nil {
		log.Fatal(err)
	}
	instance, err := routeE.At(12)
	if err != nil {
		log.Fatal(err)
	}
	var svg bytes.Buffer
	figure := picture.Figure{View: picture.Defects, Name: "Route E", Color: 2, Lane: 6}
	if err := picture.WriteSVG(context.Background(), &svg, instance, figure); err != nil {
		log.Fatal(err)
	}

	var drawn struct {
		Title string `xml:"title"`
	}
	if err := xml.Unmarshal(svg.Bytes(), &drawn); err != nil {
		log.Fatal(err)
	}
	fmt.Println(drawn.Title)
	// Output: The defects of color 2 on D₃(12): Route E
}
