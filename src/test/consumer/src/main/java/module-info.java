module consumer {
    requires dev.lobatto;
}
