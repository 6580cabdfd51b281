//! The predicates that a library has in ECLiPSe or SWI-Prolog but not here, so that a call to one is told so.

use crate::term::Functor;

/// `docs/libraries.md` has the same rows.
const GAPS: &[(&str, &str)] = &[
    ("aggregate", "free_variables/4"),
    ("ansi_term", "ansi_get_color/2 ansi_hyperlink/2 ansi_hyperlink/3"),
    ("apply_macros", "expand_phrase/2 expand_phrase/4"),
    (
        "backcomp",
        "at_initialization/1 convert_time/2 convert_time/8 current_module/2 current_mutex/3 \
         current_thread/2 displayq/1 displayq/2 eval_license/0 export_list/2 feature/2 \
         free_variables/2 hash/1 hash_term/2 index/1 lock_predicate/2 message_queue_size/2 \
         read_clause/1 read_clause/2 read_history/6 read_pending_input/3 read_variables/2 \
         read_variables/3 set_base_module/1 set_feature/2 setup_and_call_cleanup/3 \
         setup_and_call_cleanup/4 thread_at_exit/1 trie_insert_new/3 unlock_predicate/2",
    ),
    ("branch_and_bound", "bb_finish/1 bb_init/2 bb_probe/7"),
    (
        "charsio",
        "atom_to_chars/2 atom_to_chars/3 format_to_chars/4 number_to_chars/2 number_to_chars/3 \
         with_output_to_chars/3 with_output_to_chars/4 write_to_chars/3",
    ),
    (
        "clpfd",
        "automaton/8 empty_fdset/1 empty_interval/2 fd_set/2 fdset_add_element/3 fdset_complement/2 \
         fdset_del_element/3 fdset_disjoint/2 fdset_eq/2 fdset_intersect/2 fdset_intersection/3 \
         fdset_interval/3 fdset_max/2 fdset_member/2 fdset_min/2 fdset_parts/4 fdset_singleton/2 fdset_size/2 \
         fdset_subset/2 fdset_subtract/3 fdset_to_list/2 fdset_to_range/2 fdset_union/2 fdset_union/3 \
         in_set/2 is_fdset/1 list_to_fdset/2 range_to_fdset/2",
    ),
    ("codesio", "with_output_to_codes/4 write_term_to_codes/4"),
    ("debug", "debug_message_context/1 debug_reset/0 debugging/0 get_leash/2 set_leash/2"),
    ("edinburgh", "fileerrors/2 unknown/2"),
    ("error", "current_type/3"),
    (
        "filesex",
        "chmod/2 copy_directory/2 delete_directory_and_contents/1 delete_directory_contents/1 \
         link_file/3 relative_file_name/3 set_time_file/3",
    ),
    ("hash", "hash_insert_suspension/3 hash_stat/1 hash_terminate_suspensions/1"),
    ("ic_global_gac", "matching/2 mddc/2"),
    ("ic_kernel", "get_ic_attr/2 get_threshold/1 set_threshold/1 set_threshold/2 set_var_type/2 set_vars_type/2"),
    ("listing", "listing/2 portray_clause/3"),
    ("main", "cli_enable_development_system/0 cli_parse_debug_options/2"),
    ("occurs", "sub_term_shared_variables/3"),
    ("pcre", "re_config/1"),
    ("plunit", "running_tests/0 test_report/1"),
    ("prolog_code", "body_term_calls/2 predicate_label/2 predicate_sort_key/2"),
    ("random", "getrand/1 setrand/1"),
    ("sort", "locale_sort/2"),
    (
        "statistics",
        "call_time/3 profile/1 profile/2 profile_data/1 profile_procedure_data/2 show_profile/1 \
         statistics/1 thread_statistics/2",
    ),
    ("strings", "string/4"),
    ("terms", "term_factorized/3"),
    (
        "time",
        "alarm/3 alarm/4 alarm_at/3 alarm_at/4 current_alarm/4 install_alarm/1 install_alarm/2 \
         remove_alarm/1 uninstall_alarm/1",
    ),
    ("util", "add_suffix/1 compiled/0 file_info/1 interface/1 list_error/3 stream/1 streams/0"),
    ("yall", "lambda_calls/2 lambda_calls/3"),
];

/// What to say of a call to an undefined predicate, if it is one of these.
pub(super) fn of_predicate(functor: Functor) -> Option<String> {
    let indicator = format!("{}/{}", functor.name().name(), functor.arity());
    let (library, _) = GAPS.iter().find(|(_, lacking)| lacking.split(' ').any(|known| known == indicator))?;
    Some(format!("reclipse's library({library}) lacks {indicator}"))
}
