package errorcell_test

import (
	"strings"
	"testing"

	"github.com/tricycle/tricycle/encode/internal/errorcell"
)

func TestIs(t *testing.T) {
	for want, fields := range map[bool]string{
		true:  "#N/A #n/a #REF! #NV #BEZUG! #¡VALOR! #¿NOMBRE? #Н/Д #ССЫЛКА! #DIV/0! #N/B #YOK",
		false: "# #TODO #why? #i/o #! #0 ### N/A",
	} {
		for field := range strings.FieldsSeq(fields) {
			if errorcell.Is([]byte(field)) != want {
				t.Errorf("%s: want %v", field, want)
			}
		}
	}
}
