package dev.tailwatch.ingest.file;

import static dev.tailwatch.ingest.file.FileColumnsTest.assertRefused;
import static dev.tailwatch.ingest.file.FileColumnsTest.lines;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.file.source.FileHints;
import dev.tailwatch.ingest.record.Feed;
import dev.tailwatch.model.Observation;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The shapes in which other programs export their series. */
class ExportsTest {
  private static final String[] TWO_SERIES = {
    "a 2024-01-30 1.0", "a 2024-01-31 3.0", "b 2024-01-30 2.0", "b 2024-01-31 4.0"
  };

  /** Single quotes stand for double ones, and T0 and T1 for two epoch times. */
  private static FileResult json(String text, String... flags) {
    return FileResult.of(
        text.replace('\'', '"').replace("T0", "1706572800").replace("T1", "1706659200"), flags);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Ticker,a,a,b,b\n"
            + "Price,Close,Volume,Close,Volume\n"
            + "Date,,,,\n"
            + "2024-01-30,1,9,2,9\n"
            + "2024-01-31,3,8,4,8",
        "Price,Close,Close,Volume,Volume\n"
            + "Ticker,a,b,a,b\n"
            + "Date,,,,\n"
            + "2024-01-30,1,2,9,9\n"
            + "2024-01-31,3,4,8,8",
        "Price,Close,Close,Low,Low\n"
            + "Ticker,a,b,a,b\n"
            + ",,,,\n"
            + "Date,,,,\n"
            + "2024-01-30,1,2,9,9\n"
            + "2024-01-31,3,4,8,8",
        "Price,Close,Close\nTicker,a,b\nDate,,\n2024-01-30,1,2\n2024-01-31,3,4",
        ",a,,b,\nDate,Close,Volume,Close,Volume\n2024-01-30,1,9,2,9\n2024-01-31,3,8,4,8",
        "Date,Close,Close,Low,Low\n"
            + ",USD,USD,USD,USD\n"
            + ",a,b,a,b\n"
            + "2024-01-30,1,2,9,9\n"
            + "2024-01-31,3,4,8,8"
      })
  void aHeaderOfSeveralRowsNamesTheSeries(String file) {
    assertThat(FileResult.of(file).rows()).containsExactlyInAnyOrder(TWO_SERIES);
  }

  @Test
  void ofRowsThatReadAlikeTheLowestThatTellsColumnsApartIsTheHeader() {
    String above =
        "Id,m1,m2\nStatusCode,Complete,Complete\nMessages,,\nFull label,web CPU,db CPU\n";
    assertThat(FileResult.of("m1,m2,Id\nweb,db,Label\n1,2,2024-01-30").names())
        .containsExactly("web", "db");
    String data = "\n2024/01/30 00:00:00,1,2";
    assertThat(FileResult.of(above + "Label,web,db" + data).names()).containsExactly("web", "db");
    assertThat(FileResult.of(above + "Label,CPU,CPU" + data).names())
        .containsExactly("web CPU", "db CPU");
  }

  @Test
  void flagsTakeTheLabelsOfAnyHeaderRow() {
    String file =
        "Price,Close,Close,Adj Close,Adj Close\nTicker,a,b,a,b\nDate,,,,\n2024-01-30,1,2,3,4";
    assertRefused(file, "under any of \"Close\", \"Adj Close\"; choose with --value");
    assertThat(FileResult.of(file, "--value", "adj close", "--time", "Date").rows())
        .containsExactly("a 2024-01-30 3.0", "b 2024-01-30 4.0");
    assertThat(FileResult.of(file, "--value", "b", "--time", "Price").names())
        .containsExactly("Close", "Adj Close");
    assertThat(FileResult.of(file, "--value", "Close a,Close b").names())
        .containsExactly("Close a", "Close b");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<PER>,<DATE>,<TIME>,<CLOSE>\n5,20240130,000000,1\n5,20240130,090000,2",
        "date,time,close\n20240130,0,1\n20240130,90000,2",
        "date,time,close\n2024-01-30,0000,1\n2024-01-30,0900,2",
        "date,hour,load\n2024-01-30,0,1\n2024-01-30,9,2",
        "@timestamp,ms\n\"Jan 30, 2024 @ 00:00:00.000\",1\n\"Jan 30, 2024 @ 09:00:00.000\",2"
      })
  void dateAndTimeOfDayMakeOneTime(String file) {
    assertThat(FileResult.of(file).rows())
        .containsExactly("stdin 2024-01-30 1.0", "stdin 2024-01-30T09:00:00Z 2.0");
  }

  @Test
  void aRowOfTotalsDoesNotChangeHowClockDigitsAreRead() {
    String file = "date,time,close\n" + "20240130,0930,1\n".repeat(30) + "607203900,27900,30";
    assertThat(FileResult.of(file).rows())
        .hasSize(30)
        .containsOnly("stdin 2024-01-30T09:30:00Z 1.0");
  }

  @Test
  void aDurationBesideADateStaysAValue() {
    assertThat(FileResult.of("date,time\n2024-01-30,1200\n2024-01-30,1315").values())
        .containsExactly(1200.0, 1315.0);
    assertThat(FileResult.of("date,time,size\n2024-01-30,1200,1\n2024-01-31,1315,2").names())
        .containsExactly("time", "size");
    assertThat(FileResult.of("date,time,size\n2024-01-30,1290,1\n2024-01-30,1315,2").names())
        .containsExactly("time", "size");
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 290, 400, 595})
  void epochTimesMayChangeTheirUnit(int inMillis) {
    List<Long> micros =
        LongStream.range(0, 600).map(i -> 1_700_000_000_000_000L + i * 60_000_000).boxed().toList();
    long change = micros.get(inMillis);
    String file =
        micros.stream()
            .map(time -> (time < change ? time / 1000 : time) + ",1.5\n")
            .collect(Collectors.joining());
    assertThat(FileResult.of(file, "--time", "1", "--value", "2").observations())
        .map(Observation::timeMicros)
        .isEqualTo(micros);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void millisecondsThatRunThrough1970KeepTheirUnit(int direction) {
    List<Long> days =
        LongStream.rangeClosed(-3000, 3000)
            .map(day -> direction * day * 86_400_000)
            .boxed()
            .toList();
    String file =
        days.stream()
            .map(time -> time + ",1.5\n")
            .collect(Collectors.joining("", "time,value\n", ""));
    assertThat(FileResult.of(file, "--order", "file").observations())
        .map(each -> each.timeMicros() / 1000)
        .isEqualTo(days);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'status':'success','data':{'result':[{'metric':{'job':'x','instance':'a'},'values':[[T0,'1'],[T1,'3']]},{'metric':{'job':'x','instance':'b'},'values':[[T0,'2'],[T1,'4']]}]}}",
        "{'Results':[{'Id':'m1','Label':'a','Timestamps':['2024-01-31','2024-01-30'],'Values':[3,1]},{'Id':'m2','Label':'b','Timestamps':['2024-01-31','2024-01-30'],'Values':[4,2]}],'Messages':[]}",
        "[{'datapoints':[[1,T0],[3,T1]],'target':'a'},{'datapoints':[[2,T0],[4,T1]],'target':'b'}]",
        "{'metric':{'__name__':'a'},'values':[1,3],'timestamps':[T0000,T1000]}\n"
            + "{'metric':{'__name__':'b'},'values':[2,4],'timestamps':[T0000,T1000]}",
        "{'latitude':52.5,'units':{'time':'iso8601'},'daily':{'time':['2024-01-30','2024-01-31'],'a':[1,3],'b':[2,4]}}",
        "{'results':[{'statement_id':0,'series':[{'columns':['time','a','b'],'values':[[T0,1,2],[T1,3,4]]}]}]}",
        "{'result':[{'meta':{'marketTime':T1},'timestamp':[T0,T1],'indicators':{'quote':[{'a':[1,3],'b':[2,4]}]}}]}",
        "{'series':[{'scope':'a','name':'a','start_time':T0,'points':[[T0,1],[T1,3]]},{'scope':'b','name':'b','start_time':T0,'points':[[T0,2],[T1,4]]}]}",
        "```json\n{'a':[[T0,1],[T1,3]],\n'b':[[T0,2],[T1,4]]}\n```",
        "{'a':[[T0000,1],[T1000,3]],'b':[[T0000,2],[T1000,4]]}",
        "{'a':{'T0000':1,'T1000':3},'b':{'T0000':2,'T1000':4}}",
        "{'2024-01-30':{'a':1,'b':2},'2024-01-31':{'a':3,'b':4}}",
        "{'count':4,'data':[{'ts':T0,'host':'a','v':1},{'ts':T0,'host':'b','v':2},{'ts':T1,'host':'a','v':3},{'ts':T1,'host':'b','v':4}]}",
        "{'NextToken':'x','rows':[{'ts':T0,'a':1,'b':2}]}\n"
            + "{'NextToken':'y','rows':[{'ts':T1,'a':3,'b':4}]}"
      })
  void rowsAreFoundInsideJson(String file) {
    assertThat(json(file).rows()).containsExactlyInAnyOrder(TWO_SERIES);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'Label':'Latency','Datapoints':[{'Timestamp':'2024-01-30','Maximum':1,'Unit':'Seconds'},{'Timestamp':'2024-01-31','Maximum':3,'Unit':'Seconds'},{'Timestamp':'2024-02-01','Maximum':2,'Unit':'Seconds'}]}",
        "{'frames':[{'data':{'values':[[T0000,T1000,1706745600000],[1,3,2]]}}]}",
        "{'columns':['close'],'index':[T0000,T1000,1706745600000],'data':[[1],[3],[2]]}"
      })
  void oneSeriesInsideJsonIsNamedAfterTheFile(String file) {
    assertThat(json(file).rows())
        .containsExactly("stdin 2024-01-30 1.0", "stdin 2024-01-31 3.0", "stdin 2024-02-01 2.0");
  }

  @Test
  void labelsThatDifferNameTheSeriesOfAnExport() {
    String file =
        "[{'tags':{'job':'x','host':'a','code':'200'},'values':[[T0,1],[T1,2]]},{'tags':{'job':'x','host':'a','code':'500'},'values':[[T0,1],[T1,2]]},{'tags':{'job':'x','host':'b'},'values':[[T0,1],[T1,2]]}]";
    assertThat(json(file).names())
        .containsExactly("{code=200,host=a}", "{code=500,host=a}", "{host=b}");
    assertThat(json(file, "--series", "tags.host").names()).containsExactly("a", "b");
  }

  @Test
  void listsWithoutTimesAreRowsOnlyInALoneObject() {
    assertThat(json("{'unit':'ms','data':[5,7,6]}").values()).containsExactly(5.0, 7.0, 6.0);
    assertThat(json("{'data':[{'v':1},{'v':2}]}").values()).containsExactly(1.0, 2.0);
    String books =
        "{'time':T0,'mid':5,'fills':[[T0,1],[T1,2]]}\n{'time':T1,'mid':7,'fills':[[T0,3],[T1,4]]}";
    assertThat(json(books, "--value", "mid").values()).containsExactly(5.0, 7.0);
    assertThat(json(books, "--value", "fills.1.1").values()).containsExactly(2.0, 4.0);
  }

  @Test
  void faultsInsideJsonNameTheirLine() {
    assertThat(json("{'values':[\n[T0,'1'],\n[T1,'NaN']]}").notes())
        .contains("NaN or infinity (line 3)");
    assertThatThrownBy(() -> json("{\n'values':[\n" + "[T0,1],\n".repeat(9000) + "[T1"))
        .hasMessageContaining("line 9003: not JSON");
  }

  @Test
  void partsThatMakeOneNameAreWarnedOfAndCanBeKeptApart() {
    String file =
        "time,service,path,ms\n1,api,v1.users/x,1\n1,api.v1,users/x,2\n2,api,v1.users/x,3";
    FileResult joined = FileResult.of(file, "--series", "service,path");
    assertThat(joined.names()).containsExactly("api.v1.users/x");
    assertThat(joined.notes()).containsOnlyOnce("both make the name").endsWith("--separator :");
    FileResult apart = FileResult.of(file, "--series", "service,path", "--separator", ":");
    assertThat(apart.names()).containsExactly("api:v1.users/x", "api.v1:users/x");
    assertThat(apart.notes()).isEmpty();
  }

  @Test
  void namesThatLookTheSameAreOneSeries() {
    FileResult result =
        FileResult.of(
            "time,series,value\n1,web\u00a0a,1\n2,web a,2\n3,we\u200bb a,3\n3,db\u00a0b,4");
    assertThat(result.names()).containsExactly("web a", "db\u00a0b");
    assertThat(result.notes()).contains("no-break space", "\"web a\"");
  }

  @Test
  void anIdInTheSeriesColumnIsNamedBeforeItsSeriesCanFillTheHeap() {
    String file = "time,series,value\n" + lines(2000, "%d,r%d,1.5");
    String advice = "column series gives 2,000 names to 2,000 values; if that is an id";
    assertThat(FileResult.of(file, "--series", "none").names()).containsExactly("stdin");
    List<String> heard = new ArrayList<>();
    ObservationFile.Listener listener =
        new ObservationFile.Listener() {
          @Override
          public void warning(String line) {
            heard.add(line);
          }

          @Override
          public void observation(Observation observation) {
            heard.add(observation.series());
          }
        };
    ObservationFile.piped(new ByteArrayInputStream(file.getBytes(StandardCharsets.UTF_8)))
        .read(FileHints.NONE, Limits.DEFAULTS, Feed.NOW, listener);
    assertThat(heard).hasSize(2001).first().asString().contains(advice, "--series none");
  }

  @Test
  void theListOfSeriesColumnsInAdviceCanBePasted() {
    String file =
        "time,\"host, rack\",b,c,d,e,value\n" + "1,p,p,p,p,p,1\n1,q,q,q,q,q,2\n".repeat(2);
    assertRefused(file, "also takes several (2,b,c,d,e)");
    assertThat(FileResult.of(file, "--series", "2,b,c,d,e").names())
        .containsExactly("p.p.p.p.p", "q.q.q.q.q");
  }
}
