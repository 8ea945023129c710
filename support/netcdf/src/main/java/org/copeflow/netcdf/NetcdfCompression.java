package org.copeflow.netcdf;

import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.nio.file.Path;
import ucar.nc2.FileWriter2;
import ucar.nc2.NetcdfFile;
import ucar.nc2.NetcdfFileWriter;
import ucar.nc2.write.Nc4Chunking;
import ucar.nc2.write.Nc4ChunkingStrategy;

/** Copies a NetCDF-3 file as deflated NetCDF-4, which only the NetCDF C library can write. */
public final class NetcdfCompression {
    private static final int DEFLATE_LEVEL = 4;

    private NetcdfCompression() {}

    public static boolean isAvailable() {
        try {
            NativeLibrary.getInstance("netcdf");
            return true;
        } catch (LinkageError absent) {
            return false;
        }
    }

    /** Each map is one chunk, so reading a record unpacks no other. The C library is not thread-safe: call this when nothing else reads. */
    public static void copy(Path from, Path to) throws IOException {
        NetcdfFile source = NetcdfFile.open(from.toAbsolutePath().toString());
        try {
            Nc4Chunking chunking = Nc4ChunkingStrategy.factory(Nc4Chunking.Strategy.grib, DEFLATE_LEVEL, true);
            new FileWriter2(source, to.toAbsolutePath().toString(), NetcdfFileWriter.Version.netcdf4_classic, chunking)
                    .write()
                    .close();
        } finally {
            source.close();
        }
    }
}
