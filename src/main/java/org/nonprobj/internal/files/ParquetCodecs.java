package org.nonprobj.internal.files;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Unpacks Parquet's pages without Hadoop or native code. */
final class ParquetCodecs implements CompressionCodecFactory {
  private final Source source;
  private final long size;
  private long expanded;

  ParquetCodecs(Source source, long size) {
    this.source = source;
    this.size = size;
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return new BytesInputDecompressor() {
      @Override
      public BytesInput decompress(BytesInput page, int length) throws IOException {
        if (codec == CompressionCodecName.UNCOMPRESSED) {
          return page;
        }
        expanded += length;
        Archives.checkExpansion(source, size, expanded);
        return BytesInput.from(unpack(codec, page.toInputStream(), length));
      }

      @Override
      public void decompress(ByteBuffer page, int packed, ByteBuffer into, int length) {
        throw new UnsupportedOperationException("Pages are kept on the heap.");
      }

      @Override
      public void release() {}
    };
  }

  private byte[] unpack(CompressionCodecName codec, InputStream page, int length)
      throws IOException {
    byte[] plain = new byte[length];
    if (length == 0) {
      return plain;
    }
    if (codec == CompressionCodecName.GZIP) {
      try (InputStream bytes = new GZIPInputStream(page)) {
        Binary.require(bytes.readNBytes(plain, 0, length) == length && bytes.read() < 0);
        return plain;
      }
    }
    Decompressor decompressor =
        switch (codec) {
          case SNAPPY -> new SnappyDecompressor();
          case ZSTD -> new ZstdDecompressor();
          case LZ4_RAW -> new Lz4Decompressor();
          default ->
              throw source.refusal(
                  "is compressed with %s. Save it with snappy, gzip or zstd.", codec);
        };
    byte[] packed = page.readAllBytes();
    Binary.require(decompressor.decompress(packed, 0, packed.length, plain, 0, length) == length);
    return plain;
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    throw new UnsupportedOperationException("Parquet is only read.");
  }

  @Override
  public void release() {}
}
