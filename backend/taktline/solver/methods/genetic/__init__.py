"""The genetic algorithms of Didden et al., Triki et al., Sikora et al., and Dalle Mura and Dini."""
