# The path of GUAVA's program for minimum distances:  gap -q -A -b guava_program.g
LoadPackage("guava", false);;
SetPrintFormattingStatus("*stdout*", false);;
Print(Filename(DirectoriesPackagePrograms("guava"), "minimum-weight"), "\n");
QUIT;
