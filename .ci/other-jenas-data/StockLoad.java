import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.DatabaseMgr;

/** Loads a file into a TDB2 folder, with whichever Jena is on the class path and nothing else. */
public class StockLoad {
  public static void main(String[] arguments) {
    DatasetGraph dataset = DatabaseMgr.connectDatasetGraph(arguments[0]);
    dataset.executeWrite(() -> RDFDataMgr.read(dataset, arguments[1]));
  }
}
