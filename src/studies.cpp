// Part of cesaro::study: the run of families, with their analysis and their files.

#include <cesaro/study/detail/jobs/import_job.hpp>
#include <cesaro/study/detail/jobs/study_job.hpp>

namespace cesaro::detail {

template StudyResult run_study(const StudyRequest<1>&, const Job&);
template StudyResult run_study(const StudyRequest<2>&, const Job&);
template StudyResult run_study(const StudyRequest<3>&, const Job&);

template void import_family(const ImportRequest<1>&, const Job&);
template void import_family(const ImportRequest<2>&, const Job&);
template void import_family(const ImportRequest<3>&, const Job&);

}  // namespace cesaro::detail
