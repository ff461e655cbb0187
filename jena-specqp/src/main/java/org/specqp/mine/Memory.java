package org.specqp.mine;

/**
 * How much of the heap a run may fill before it turns to temporary files.
 *
 * @param pageBits a page of a scratch array holds two to this power of longs
 * @param heapPages how many such pages stay in the heap
 * @param textChars how much of the output is sorted in the heap at a time
 */
record Memory(int pageBits, long heapPages, long textChars) {
  private static final int PAGE_BITS = 15;

  static Memory ofHeap() {
    long heap = Runtime.getRuntime().maxMemory();
    return new Memory(PAGE_BITS, (heap / 3 / Long.BYTES) >> PAGE_BITS, heap / 32);
  }
}
