package org.specqp.benchmarks.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

class ReportTest {
  @Test
  void figuresKeepThreeDigits() {
    assertThat(Numbers.rounded(12_345)).isEqualTo("12,300");
    assertThat(Numbers.rounded(0.012345)).isEqualTo("0.0123");
    assertThat(Numbers.times(Double.NaN)).isEqualTo("-");
  }

  @Test
  void aNameStaysTextInATable() {
    Table table = new Table("name");
    table.add("a|<b>\tc");
    assertThat(table.markdown()).endsWith("| a\\|\\<b> c |\n");
    assertThat(table.tsv()).isEqualTo("name\na|<b> c\n");
  }

  @Test
  void aNameStaysTextInAChart() throws Exception {
    BarChart chart = new BarChart("title", BarChart.Scale.RATIO);
    chart.add("<b> & c", "peer", 0.5, "half");
    Document svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(chart.svg())));
    assertThat(svg.getDocumentElement().getTextContent()).contains("<b> & c", "0.1×", "10×");
  }
}
