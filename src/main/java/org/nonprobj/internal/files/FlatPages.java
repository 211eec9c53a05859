package org.nonprobj.internal.files;

import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;

/**
 * The pages of flat Parquet columns. For the levels that such a column lacks, nanoparquet names an
 * encoding under which the library would take values for levels.
 */
record FlatPages(PageReadStore pages) implements PageReadStore {
  @Override
  public long getRowCount() {
    return pages.getRowCount();
  }

  @Override
  public PageReader getPageReader(ColumnDescriptor column) {
    PageReader reader = pages.getPageReader(column);
    return new PageReader() {
      @Override
      public DictionaryPage readDictionaryPage() {
        return reader.readDictionaryPage();
      }

      @Override
      public long getTotalValueCount() {
        return reader.getTotalValueCount();
      }

      @Override
      public DataPage readPage() {
        DataPage page = reader.readPage();
        return page instanceof DataPageV1 old
            ? new DataPageV1(
                old.getBytes(),
                old.getValueCount(),
                old.getUncompressedSize(),
                old.getStatistics(),
                Encoding.RLE,
                column.getMaxDefinitionLevel() == 0 ? Encoding.RLE : old.getDlEncoding(),
                old.getValueEncoding())
            : page;
      }
    };
  }
}
