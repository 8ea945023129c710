package org.copeflow.producer.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.gridded.FileCatalogue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Patterns on an in-memory file system with Windows's rules, where no path may hold '*' or '?'. */
class WindowsPatternsTest {
    private final FileSystem windows = Jimfs.newFileSystem(Configuration.windows());
    private final Path base = windows.getPath("C:\\runs [old]");
    private final List<Path> files = Stream.of("2001\\sst_200101.nc", "2001\\sst_200102.nc", "2002\\sst_200201.nc")
            .map(windows.getPath("C:\\nemo")::resolve)
            .toList();

    @BeforeEach
    void createFiles() throws IOException {
        Files.createDirectory(base);
        for (Path file : files) {
            Files.createDirectories(file.getParent());
            Files.createFile(file);
        }
    }

    @AfterEach
    void close() throws IOException {
        windows.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "C:\\nemo\\*\\sst_*.nc",
                "C:/nemo/200?/*.nc",
                "..\\nemo/*\\*.{nc,nc4}",
                "C:\\*\\*\\*.nc",
                "..\\nemo"
            })
    void aGlobOrADirectoryFindsTheFiles(String pattern) {
        assertThat(new FilePattern(base, pattern).files()).isEqualTo(files);
    }

    @Test
    void aPatternThatMatchesNothingIsNamed() {
        FilePattern pattern = new FilePattern(base, "..\\nemo\\*\\chl_*.nc");
        assertThat(pattern.isDirectory()).isFalse();
        assertThatThrownBy(pattern::files)
                .isInstanceOf(InputException.class)
                .hasMessage("no file matches C:\\nemo\\*\\chl_*.nc; check the pattern.");
        assertThatThrownBy(new FilePattern(base, ".")::files).hasMessageContaining("no .nc file");
        assertThatThrownBy(new FilePattern(base, "a|b\\*.nc")::files).isInstanceOf(InputException.class);
    }

    @Test
    void eachSeriesIsFoundAgainByItsGlob() {
        var series = FileCatalogue.series(files);
        assertThat(series.keySet().stream().map(FilePattern::text))
                .containsExactly("C:\\nemo\\2001\\sst_*.nc", "C:\\nemo\\2002\\sst_*.nc");
        series.forEach((glob, own) -> assertThat(glob.files()).isEqualTo(own));
    }
}
