package org.specqp.tools.mine.source;

/**
 * How much of the heap a run may fill before it turns to temporary files.
 *
 * @param pageBits a page of a scratch array holds two to this power of longs
 * @param heapPages how many such pages stay in the heap
 * @param textChars how much of the output is sorted in the heap at a time
 * @param triples how many triples the default method holds in arrays
 */
public record Memory(int pageBits, long heapPages, long textChars, long triples) {
  private static final int PAGE_BITS = 15;

  /** Enough for a graph in which every triple has ends of its own, with four workers. */
  private static final int BYTES_PER_TRIPLE = 320;

  private static final int MOST_TRIPLES = 200_000_000;

  public static Memory ofHeap() {
    long heap = Runtime.getRuntime().maxMemory();
    return new Memory(
        PAGE_BITS,
        (heap / 3 / Long.BYTES) >> PAGE_BITS,
        heap / 32,
        Math.min(MOST_TRIPLES, heap / BYTES_PER_TRIPLE));
  }
}
