package dev.tailwatch.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabellingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          m{a=1,b=2}                      | m                       | {a=1, b=2}
          {a=1}                           | ''                      | {a=1}
          m{a="1,b=2"}                    | m                       | {a=1,b=2}
          m{a="say \\"hi\\"",b=c:\\d}     | m                       | {a=say "hi", b=c:\\d}
          m{route=/cart/{id},z=}}         | m                       | {route=/cart/{id}, z=}}
          GET /cart/{id}                  | GET /cart/{id}          | {}
          GET /cart/{id}{region=eu}       | GET /cart/{id}          | {region=eu}
          q{a=b}{c=d}                     | q{a=b}                  | {c=d}
          rate(x(a="b",c=~"d...{job=api}  | rate(x(a="b",c=~"d...   | {job=api}
          m{a="1", b="", c="3",}          | m                       | {a=1, c=3}
          m{url=/a?b=1}                   | m                       | {url=/a?b=1}
          m{}                             | m{}                     | {}
          m{a="1}                         | m{a="1}                 | {}
          m{a=1                           | m{a=1                   | {}
          """)
  void aNameIsTakenApart(String name, String metric, String labels) {
    assertThat(LabelledName.parse(name).metric()).isEqualTo(metric);
    assertThat(LabelledName.parse(name).labels()).hasToString(labels);
  }

  @Test
  void anyValuesComeBackFromTheirNameAndNoTextMakesParsingFail() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      Map<String, String> labels = new HashMap<>();
      for (int n = random.nextInt(4); n > 0; n--) {
        labels.put("k" + text(random).replace("{", ""), text(random));
      }
      LabelledName name = new LabelledName("m", labels);
      String any = "{" + text(random) + text(random) + "}";

      assertThat(LabelledName.parse(name.toString())).isEqualTo(name);
      assertThat(any).startsWith(LabelledName.parse(any).metric());
    }
  }

  private static String text(Random random) {
    StringBuilder text = new StringBuilder();
    random.ints(random.nextInt(7), 0, 9).forEach(i -> text.append("{},=\"\\n \n".charAt(i)));
    return text.toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          web1.cpu.user          | {host=web1, metric=cpu.user}
          10.0.0.1.load          | {host=10.0.0.1}
          dc.eu.x.y              | {region=eu}
          dc.eu.x{region=us,a=1} | {a=1, region=us}
          http.latency{pod=a}    | {pod=a}
          plain                  | {}
          """)
  void theFirstPatternThatMatchesGivesLabels(String name, String labels) {
    Labelling labelling =
        new Labelling(
            List.of(
                NamePattern.parse("dc.{region}.*"),
                NamePattern.parse("{host}.load"),
                NamePattern.parse("{host}.{metric}")));

    assertThat(labelling.of(name)).hasToString(labels);
  }

  @ParameterizedTest
  @CsvSource({
    "host.*, names no label",
    "{a}{b}, needs text",
    "{a}.{a}, twice",
    "{a.b, brace around no label"
  })
  void aBadPatternIsRefusedWithItsCause(String pattern, String cause) {
    assertThatThrownBy(() -> NamePattern.parse(pattern)).hasMessageContaining(cause);
  }
}
