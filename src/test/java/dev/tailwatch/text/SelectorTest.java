package dev.tailwatch.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelectorTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '^',
      textBlock =
          """
          m{a="1",b=~"x.*"}           ; m{a=1,b=xy,c=3}  ; true
          m{a="1",b=~"x.*"}           ; m{a=1,b=yx}      ; false
          m{a="1"}                    ; mm{a=1}          ; false
          m{a=~"1|2"}                 ; m{a=12}          ; false
          m{a!="1"}                   ; m                ; true
          m{a=""}                     ; m{b=1}           ; true
          m{a!~".+"}                  ; m{a=1}           ; false
          m{}                         ; m{a=1}           ; true
          m                           ; m{a=1}           ; false
          *_total{a="1"}              ; x_total{a=1}     ; true
          m { a = '1' , }             ; m{a=1}           ; true
          {__name__=~"m.*"}           ; mm{a=1}          ; true
          {"a.b", "c d"="1", e.f="2"} ; a.b{c d=1,e.f=2} ; true
          m{a="x,\\"}"}               ; m{a="x,\\"}",b=1}; true
          m{a="\\u00e9\\xc3\\xa9\\101"}; m{a=ééA}        ; true
          m{a=~"1\\\\.2"}             ; m{a=1x2}         ; false
          m{a=~"1\\.2"}               ; m{a=1.2}         ; true
          m{a=~`\\d{2}`}              ; m{a=12}          ; true
          GET /{id}{a="1"}            ; GET /{id}{a=1}   ; true
          *_total{*                   ; x_total{a=1}     ; true
          m{a=1}                      ; m{a=1}           ; true
          m{a=1}                      ; m{a=1,b=2}       ; false
          m{*a=1*}                    ; m{a=1,b=2}       ; true
          m{a="x,*"}                  ; m{a="x,y"}       ; true
          """)
  void itPicksAsPrometheusDoesAndGlobsKeepTheirMeaning(String text, String name, boolean picks) {
    assertThat(Selector.parse(text).matches(name, Labelling.BRACES)).isEqualTo(picks);
  }

  @Test
  void anExpressionThatWouldBacktrackForYearsEnds() {
    String name = "m{a=" + "a".repeat(1000) + "\n}";

    assertThat(Selector.parse("m{a=~\"(.*a){30}b\"}").matches(name, Labelling.BRACES)).isFalse();
    assertThat(Selector.parse("m{a=~\"(.*a){30}.\"}").matches(name, Labelling.BRACES)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "(, RE2",
    "(?=a), RE2",
    "((a{1000}){1000}){1000}, too large",
    "(a{999}){20}, too large"
  })
  void anUnusableExpressionIsRefused(String regex, String cause) {
    assertThatThrownBy(() -> Selector.parse("m{a=~\"" + regex + "\"}")).hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          *             ; m{a="1"}         ; true
          *_total{*     ; x_total{a="1"}   ; true
          *_total{*     ; x_total{a=1}     ; true
          *_total{*     ; x_total{}        ; false
          *_total{*     ; *_total{a="1"}   ; true
          *_total{}     ; x_total{*        ; true
          net.*         ; net.speed*       ; true
          net.speed*    ; net.*            ; false
          a?            ; a*               ; false
          {a=~"1|2"}    ; m{a="1",b="2"}   ; true
          m{a="1",b="2"}; m{a="1"}         ; false
          m{a=~"x.*"}   ; m{a=~"x.*",b="2"}; true
          """)
  void oneCoversAnotherOnlyWhereTheTextsShowIt(String one, String other, boolean covers) {
    assertThat(Selector.parse(one).covers(Selector.parse(other), Labelling.BRACES))
        .isEqualTo(covers);
  }

  @Test
  void aPatternsLabelsArePickedWithoutBraces() {
    Labelling dotted = new Labelling(List.of(NamePattern.parse("{host}.{metric}")));
    Selector selector = Selector.parse("{host=\"a\"}");

    assertThat(selector.matches("a.cpu", dotted)).isTrue();
    assertThat(selector.matches("b.cpu", dotted)).isFalse();
    assertThat(Selector.parse("*{*").covers(selector, dotted)).isFalse();
  }
}
